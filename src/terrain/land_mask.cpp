#include "terrain/land_mask.hpp"

#include <algorithm>

#include "base/assets.hpp"
#include "formats/image.hpp"

namespace geodrape::terrain {

const LandMask& LandMask::builtIn() {
    static const LandMask mask;
    return mask;
}

LandMask::LandMask() {
    constexpr int maxSidePx = 2048;
    const formats::Image image =
        formats::decodeImage(asBytes(findAsset("assets/land/mask.png").value()), "the land mask", maxSidePx);
    width_ = image.width;
    height_ = image.height;
    nearLand_.resize(image.rgba.size() / 4);
    for (size_t i = 0; i < nearLand_.size(); ++i) nearLand_[i] = image.rgba[4 * i] != 0;
}

bool LandMask::holdsAround(const geo::Geodetic& place, int reachPx) const {
    const auto column = static_cast<int>((place.lonDeg + 180) / 360 * width_);
    const auto row = static_cast<int>((90 - place.latDeg) / 180 * height_);
    for (int y = row - reachPx; y <= row + reachPx; ++y) {
        for (int x = column - reachPx; x <= column + reachPx; ++x) {
            if (!nearLand_[std::clamp(y, 0, height_ - 1) * width_ + (x % width_ + width_) % width_]) return false;
        }
    }
    return true;
}

}  // namespace geodrape::terrain
