#include "geo/exaggeration.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "geo/geo_volume.hpp"

namespace geodrape::geo {

glm::dvec3 exaggerated(const glm::dvec3& ecef, double factor) {
    if (factor == 1) return ecef;
    Geodetic place = toGeodetic(ecef);
    place.heightM *= factor;
    return toEcef(place);
}

OrientedBox exaggerated(OrientedBox box, double lowestM, double highestM, double factor) {
    if (factor == 1) return box;
    const glm::dvec3 up = upAt(toGeodetic(box.centre));
    // Away from the middle, up leans by at most this much.
    const double lean = std::min(2 * glm::length(box.halfSize) / polarRadiusM, 2.0);
    const double asideM = lean * std::max(std::abs(lowestM), std::abs(highestM));
    box.centre += up * ((factor - 1) * (lowestM + highestM) / 2);
    box.halfSize += std::abs(factor - 1) * (glm::abs(up * box.axes) * ((highestM - lowestM) / 2) + asideM);
    return box;
}

OrientedBox exaggerated(const OrientedBox& box, double factor) {
    if (factor == 1) return box;
    const GeoVolume volume = GeoVolume::around(box);
    return exaggerated(box, volume.lowestM, volume.highestM, factor);
}

}  // namespace geodrape::geo
