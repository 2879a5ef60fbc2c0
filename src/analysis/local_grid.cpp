#include "analysis/local_grid.hpp"

#include <fmt/core.h>

#include <cmath>
#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "base/rounding.hpp"
#include "geo/geodesic.hpp"
#include "models/place/base_transform.hpp"

namespace geodrape::analysis {
namespace {

constexpr double toleranceM = 0.05;

}  // namespace

std::shared_ptr<const MapGrid> localGridOf(const models::Model& model) try {
    const models::Placement& placement = model.placement;
    if (!placement.known || !placement.baseTransform) return nullptr;
    const models::Georeference& reference = placement.baseTransform->reference;
    if (std::holds_alternative<geo::Crs>(reference.map) || std::holds_alternative<geo::GeoBox>(reference.map))
        return nullptr;
    const auto ecefOf = [&](const glm::dvec3& coordinates) {
        glm::dvec3 point = reference.toFile(coordinates);
        placement.projection->apply({&point, 1});
        return glm::dvec3(placement.toEarth * glm::dvec4(point, 1));
    };

    const geo::Box bounds = reference.toMap(model.facts.trimmedBounds);
    const glm::dvec3 centre = bounds.centre();
    const double step = std::max(glm::distance(bounds.min, bounds.max) / 2, 100.0);
    const glm::dvec3 ahead = centre + glm::dvec3(0, step, 0);
    const geo::Geodetic origin = geo::toGeodetic(ecefOf(centre));
    const geo::Geodetic north = geo::toGeodetic(ecefOf(ahead));
    const double unitM = rounded(glm::distance(ecefOf(centre), ecefOf(ahead)) / step, 9);
    const double scale = unitM * step / geo::geodesicM(origin, north);
    // Within a site, only the difference of the two angles matters. PROJ refuses an alpha of 0 or 90 degrees.
    geo::Crs crs = geo::parseCrs(
        fmt::format("+proj=omerc +lat_0={:.12f} +lonc={:.12f} +alpha=45 +gamma={:.10f} +k={:.12f} +x_0={:.6f} "
                    "+y_0={:.6f} +to_meter={} +datum=WGS84 +type=crs",
                    origin.latDeg, origin.lonDeg, std::remainder(45 - geo::bearingDeg(origin, north), 360), scale,
                    centre.x * unitM, centre.y * unitM, unitM));
    crs.code.clear();
    crs.name = "the local grid of " + model.request.name;
    crs.area = geo::GeoBox::at(origin);
    auto grid = std::make_shared<const MapGrid>(std::move(crs), centre, nullptr);
    for (const glm::dvec3& point : models::latticeOver(bounds)) {
        const glm::dvec2 miss(grid->toGrid(geo::toGeodetic(ecefOf(point))) - point);
        if (!(glm::length(miss) * unitM <= toleranceM)) return nullptr;
    }
    return grid;
} catch (const InputError&) {
    // PROJ has no such projection at a pole.
    return nullptr;
}

}  // namespace geodrape::analysis
