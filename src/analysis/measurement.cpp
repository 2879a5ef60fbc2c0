#include "analysis/measurement.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace geodrape::analysis {

bool Measurement::operator==(const Measurement& other) const {
    const auto isSame = [](const geo::Geodetic& one, const geo::Geodetic& two) {
        return one.latDeg == two.latDeg && one.lonDeg == two.lonDeg &&
               (one.heightM == two.heightM || (std::isnan(one.heightM) && std::isnan(two.heightM)));
    };
    const auto numbers = [](const Measurement& of) {
        return std::tie(of.kind, of.onSurface, of.eyeM, of.targetM, of.radiusM, of.maxSlopeDeg, of.baseM, of.surface);
    };
    const auto isSameRing = [&](const auto& one, const auto& two) { return std::ranges::equal(one, two, isSame); };
    return numbers(*this) == numbers(other) && isSameRing(points, other.points) &&
           std::ranges::equal(moreRings, other.moreRings, isSameRing);
}

}  // namespace geodrape::analysis
