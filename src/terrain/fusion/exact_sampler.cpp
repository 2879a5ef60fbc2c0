#include "terrain/fusion/exact_sampler.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <numeric>

namespace geodrape::terrain {
namespace {

using Layout = HeightSource::Layout;

/// The pixels of one zoom of one of a source's pyramids. Pixel centres are at whole numbers.
class ZoomPixels {
public:
    ZoomPixels(const HeightSource& source, int pyramid, int zoom, const TileFinder& find)
        : source_(source),
          find_(find),
          pyramid_(pyramid),
          zoom_(zoom),
          tilePx_(source.tilePx()),
          sidePx_(std::ldexp(tilePx_, zoom)),
          centrePx_(source.layout == Layout::Cube ? 0 : 0.5),
          lastPixel_(glm::ceil(source.extent * sidePx_) - 2 * centrePx_) {}

    glm::dvec2 toPixel(const glm::dvec2& onPyramid) const { return onPyramid * sidePx_ - centrePx_; }
    bool lacksTiles() const { return lacksTiles_; }

    bool holds(const glm::dvec2& pixel) const {
        const glm::dvec2 at = (pixel + centrePx_) / sidePx_;
        if (!source_.hasBoundary) return std::abs(at.x - 0.5) < 2 && std::abs(at.y - 0.5) < 2;
        return at.x >= 0 && at.y >= 0 && at.x <= source_.extent.x && at.y <= source_.extent.y;
    }

    /// NaN if the nearest pixel has no data.
    double heightM(const glm::dvec2& pixel) {
        if (!holds(pixel)) return NAN;
        const glm::dvec2 low = glm::floor(pixel);
        const glm::dvec2 share = pixel - low;
        const glm::dvec2 nearest = glm::round(share);
        double sum = 0;
        double weights = 0;
        for (const glm::dvec2 corner : {glm::dvec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
            const glm::dvec2 weight = 1.0 - glm::abs(corner - share);
            if (weight.x * weight.y == 0) continue;
            const double valueM = valueAt(low + corner);
            if (std::isnan(valueM) && corner == nearest) return NAN;
            if (std::isnan(valueM)) continue;
            sum += weight.x * weight.y * valueM;
            weights += weight.x * weight.y;
        }
        return sum / weights;
    }

private:
    float valueAt(glm::dvec2 pixel) {
        if (source_.layout == Layout::Mercator) pixel.x -= std::floor(pixel.x / sidePx_) * sidePx_;
        const glm::i64vec2 whole(glm::clamp(pixel, glm::dvec2(0), lastPixel_));
        const int64_t across = int64_t{1} << zoom_;
        // The last row and column of a cube's face belong to the tile before them.
        const glm::i64vec2 address = glm::min(whole / int64_t{tilePx_}, across - 1);
        const HeightTile* tile =
            tileAt({zoom_, static_cast<uint32_t>(address.x + pyramid_ * across), static_cast<uint32_t>(address.y)});
        if (tile == nullptr) return NAN;
        const glm::i64vec2 within = whole - address * int64_t{tilePx_};
        return (*tile)[within.y * rowPx() + within.x];
    }

    int rowPx() const { return tilePx_ + (source_.layout == Layout::Cube ? 1 : 0); }

    const HeightTile* tileAt(geo::TileId id) {
        if (last_ >= tiles_.size() || tiles_[last_].first != id) {
            last_ = std::ranges::find(tiles_, id, &decltype(tiles_)::value_type::first) - tiles_.begin();
        }
        if (last_ == tiles_.size()) {
            SharedHeightTile tile = find_(id);
            // The size differs if this is a server's first tile, which has only just revealed the source's tile size.
            const bool fits = tile && std::ssize(*tile) == ptrdiff_t{rowPx()} * rowPx();
            lacksTiles_ |= !tile || (!tile->empty() && !fits);
            tiles_.emplace_back(id, fits ? std::move(tile) : nullptr);
        }
        return tiles_[last_].second.get();
    }

    const HeightSource& source_;
    const TileFinder& find_;
    int pyramid_;
    int zoom_;
    int tilePx_;
    double sidePx_;
    double centrePx_;
    glm::dvec2 lastPixel_;
    std::vector<std::pair<geo::TileId, SharedHeightTile>> tiles_;
    size_t last_ = 0;
    bool lacksTiles_ = false;
};

/// The widest hole that is bridged, in pixels of size `pixelM`.
double widestHolePx(const HeightSource& source, double pixelM, double latDeg) {
    const double sideM = source.topTileM * std::min(source.extent.x, source.extent.y);
    return std::min(std::max(widestBridgedHoleM, 2 * source.pixelM(source.maxZoom, latDeg)), sideM / 4) / pixelM;
}

}  // namespace

std::vector<LayerHeight> sampleExactly(const HeightSource& source, std::span<const geo::Geodetic> places,
                                       double spacingM, const TileFinder& find, bool waits) {
    std::vector<LayerHeight> heights(places.size());
    if (places.empty()) return heights;
    const double latDeg = places.front().latDeg;
    const int firstZoom = zoomForSpacing(source, spacingM, latDeg);
    // A raster's coarser zooms are the same data.
    const int lastZoom = source.layout == Layout::Raster ? firstZoom : source.minZoom;
    const std::vector<PyramidPoint> points = source.locate(places);

    std::vector<size_t> open(places.size());
    std::iota(open.begin(), open.end(), 0);
    if (source.layout == Layout::Mercator)
        std::erase_if(open, [&](size_t i) { return std::abs(places[i].latDeg) > geo::mercatorLatDeg(0); });
    while (!open.empty()) {
        const int pyramid = points[open.front()].pyramid;
        for (int zoom = firstZoom; zoom >= lastZoom && !open.empty(); --zoom) {
            ZoomPixels pixels(source, pyramid, zoom, find);
            const double pixelM = source.pixelM(zoom, latDeg);
            // Where the zoom that was asked for has data, the finer ones are taken to have some too.
            const auto resolutionM =
                static_cast<float>(std::max(source.resolutionM(latDeg), zoom == firstZoom ? 0 : pixelM));
            const bool bridges = zoom == firstZoom && source.isSurvey();
            HoleBridger bridger([&](const glm::dvec2& at) { return pixels.heightM(at); },
                                widestHolePx(source, pixelM, latDeg), 1);
            std::erase_if(open, [&](size_t i) {
                if (points[i].pyramid != pyramid) return false;
                const glm::dvec2 pixel = pixels.toPixel(points[i].at);
                heights[i] = {pixels.heightM(pixel), resolutionM};
                if (std::isnan(heights[i].heightM) && bridges && pixels.holds(pixel) && !pixels.lacksTiles()) {
                    if (const auto bridge = bridger.bridge(pixel))
                        heights[i] = {bridge->heightM, resolutionM, static_cast<float>(bridge->width * pixelM)};
                }
                return !std::isnan(heights[i].heightM);
            });
            if (pixels.lacksTiles() && waits) return heights;
        }
        std::erase_if(open, [&](size_t i) { return points[i].pyramid == pyramid; });
    }
    return heights;
}

}  // namespace geodrape::terrain
