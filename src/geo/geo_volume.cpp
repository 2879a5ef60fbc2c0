#include "geo/geo_volume.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::geo {

GeoVolume GeoVolume::around(const OrientedBox& solid) {
    const Geodetic centre = toGeodetic(solid.centre);
    const glm::dmat3 enu = enuAxes(centre);
    const glm::dvec3 reachM(solid.halfExtentAlong(enu[0]), solid.halfExtentAlong(enu[1]),
                            solid.halfExtentAlong(enu[2]));
    const double lowestM = centre.heightM - reachM.z;
    const double radiusM = std::max(meridianRadiusM(0) + lowestM, 1.0);
    // The ground falls away under the box's corners.
    const double dropM = (reachM.x * reachM.x + reachM.y * reachM.y) / (2 * radiusM);
    GeoVolume volume{{}, lowestM, centre.heightM + reachM.z + dropM};

    const double cosLat = std::cos(toRadians(centre.latDeg));
    const double fromAxisM = radiusM * cosLat - reachM.y;
    // Towards its east and west ends, a straight edge leaves its parallel.
    const double driftM = fromAxisM > 0 ? std::min(reachM.x, reachM.x * reachM.x / (2 * fromAxisM)) : reachM.x;
    const double halfLatDeg = toDegrees((reachM.y + driftM) / radiusM);
    volume.box.southDeg = std::max(centre.latDeg - halfLatDeg, -90.0);
    volume.box.northDeg = std::min(centre.latDeg + halfLatDeg, 90.0);
    if (fromAxisM > 0) {
        const double halfLonDeg = toDegrees(std::atan(reachM.x / fromAxisM));
        volume.box.westDeg = std::remainder(centre.lonDeg - halfLonDeg, 360);
        volume.box.eastDeg = std::remainder(centre.lonDeg + halfLonDeg, 360);
    }
    return volume;
}

OrientedBox GeoVolume::enclosure() const {
    const double widthDeg = box.widthDeg();
    if (widthDeg > 90 || box.southDeg * box.northDeg < 0) {
        return {glm::dvec3(0), glm::dmat3(1), glm::dvec3(equatorRadiusM + highestM)};
    }
    // It is symmetric about its middle meridian, so the extremes lie on that meridian or on the east edge.
    const Geodetic middle{(box.southDeg + box.northDeg) / 2, box.westDeg + widthDeg / 2, 0};
    const glm::dmat3 axes = enuAxes(middle);
    const glm::dvec3 outward(axes[0].y, -axes[0].x, 0);
    const glm::dvec3 eastEdge =
        outward * std::cos(toRadians(widthDeg / 2)) + axes[0] * std::sin(toRadians(widthDeg / 2));

    Box local;
    for (const double latDeg : {box.southDeg, middle.latDeg, box.northDeg}) {
        const double sinLat = std::sin(toRadians(latDeg));
        const double cosLat = std::cos(toRadians(latDeg));
        const double radiusM = primeVerticalRadiusM(sinLat);
        for (const double heightM : {lowestM, highestM}) {
            const glm::dvec3 onAxis(0, 0, (radiusM * (1 - eccentricitySquared) + heightM) * sinLat);
            local.include((onAxis + outward * ((radiusM + heightM) * cosLat)) * axes);
            local.include((onAxis + eastEdge * ((radiusM + heightM) * cosLat)) * axes);
        }
    }
    local.min.x = -local.max.x;
    return {axes * local.centre(), axes, local.size() / 2.0};
}

}  // namespace geodrape::geo
