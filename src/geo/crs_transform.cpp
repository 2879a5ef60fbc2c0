#include "geo/crs_transform.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>

#include "base/error.hpp"
#include "geo/proj_context.hpp"

namespace geodrape {
namespace {

bool isLonLat(const glm::dvec3& point) {
    return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

glm::dvec3 transform(PJ* operation, PJ_DIRECTION direction, const glm::dvec3& point) {
    // An infinite time tells the operations that drift with the plates that there is no date.
    const PJ_COORD result = proj_trans(operation, direction, proj_coord(point.x, point.y, point.z, HUGE_VAL));
    return {result.xyz.x, result.xyz.y, result.xyz.z};
}

/// The ways to WGS84 at a place, best first, among those whose grids are installed.
std::vector<ProjObject> findOperations(const ProjContext& proj, const Crs& crs, const std::optional<Geodetic>& place) {
    const ProjOwned<PJ_OPERATION_FACTORY_CONTEXT> factory(proj_create_operation_factory_context(proj.get(), nullptr));
    const ProjObject source = proj.create(crs.definition);
    const ProjObject target = proj.fromRegistry(crs.kind == CrsKind::EarthCentred ? 4979 : 4326, PJ_CATEGORY_CRS);
    if (!factory || !source || !target) return {};
    proj_operation_factory_context_set_spatial_criterion(proj.get(), factory.get(),
                                                         PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_grid_availability_use(proj.get(), factory.get(),
                                                             PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID);
    if (place) {
        constexpr double sideDeg = 1e-4;
        const double west = std::min(place->lonDeg, 180 - sideDeg);
        const double south = std::min(place->latDeg, 90 - sideDeg);
        proj_operation_factory_context_set_area_of_interest(proj.get(), factory.get(), west, south, west + sideDeg,
                                                            south + sideDeg);
    }
    return proj.unpack(proj_create_operations(proj.get(), source.get(), target.get(), factory.get()));
}

}  // namespace

struct CrsTransform::State {
    ProjContext proj;
    /// Each serves where those before it, which use grids, have none.
    std::vector<ProjObject> operations;
    CrsKind kind = CrsKind::Projected;
    bool datumIgnored = false;
    std::mutex mutex;

    void choose(const std::vector<ProjObject>& candidates) {
        for (const ProjObject& candidate : candidates) {
            if (proj_coordoperation_is_instantiable(proj.get(), candidate.get()) == 0) continue;
            ProjObject eastingFirst(proj_normalize_for_visualization(proj.get(), candidate.get()));
            if (!eastingFirst) continue;
            if (operations.empty())
                datumIgnored = proj_coordoperation_has_ballpark_transformation(proj.get(), candidate.get()) != 0;
            operations.push_back(std::move(eastingFirst));
            if (proj_coordoperation_get_grid_used_count(proj.get(), candidate.get()) == 0) return;
        }
    }

    glm::dvec3 toLonLat(const glm::dvec3& point) const {
        const bool keepZ = kind != CrsKind::EarthCentred;
        for (const ProjObject& operation : operations) {
            const glm::dvec3 result = transform(operation.get(), PJ_FWD, {point.x, point.y, keepZ ? 0 : point.z});
            if (isLonLat(result)) return {result.x, result.y, keepZ ? point.z : result.z};
        }
        return glm::dvec3(std::numeric_limits<double>::quiet_NaN());
    }
};

CrsTransform::CrsTransform(const Crs& crs, const glm::dvec3& near) : state_(std::make_unique<State>()) {
    state_->kind = crs.kind;
    state_->choose(findOperations(state_->proj, crs, roughPlace(crs, near)));
    // Outside its area of use, a system is still better served by its usual shift than by none.
    if (state_->operations.empty() || state_->datumIgnored) {
        state_->operations.clear();
        state_->choose(findOperations(state_->proj, crs, std::nullopt));
    }
    if (state_->operations.empty())
        throw InputError("no way is known from " + crs.label() + " to latitude and longitude");
}

CrsTransform::~CrsTransform() = default;

void CrsTransform::toLonLat(std::span<glm::dvec3> points) const {
    const std::lock_guard lock(state_->mutex);
    for (glm::dvec3& point : points) point = state_->toLonLat(point);
}

bool CrsTransform::datumIgnored() const {
    return state_->datumIgnored;
}

std::optional<Geodetic> roughPlace(const Crs& crs, const glm::dvec3& point) {
    if (crs.kind == CrsKind::EarthCentred) {
        constexpr double deepestM = -100e3;
        const Geodetic place = toGeodetic(point * crs.unit);
        return place.heightM > deepestM ? std::optional(place) : std::nullopt;
    }
    const ProjContext proj;
    // Without its last word the formula is the projection itself, from radians.
    const ProjObject projection = proj.create(crs.formula.substr(0, crs.formula.rfind("+type=crs")));
    if (!projection) return std::nullopt;
    glm::dvec3 flat(point.x, point.y, 0);
    if (crs.kind == CrsKind::Geographic) {
        flat *= crs.unit;
        if (!isLonLat(flat)) return std::nullopt;
        flat *= toRadians(1);
    }
    const glm::dvec3 lonLat = transform(projection.get(), PJ_INV, flat) * toDegrees(1);
    if (!isLonLat(lonLat)) return std::nullopt;
    return Geodetic{lonLat.y, std::remainder(lonLat.x, 360), 0};
}

double distanceOutsideM(const GeoBox& box, const Geodetic& place) {
    const double halfWidth = box.widthDeg() / 2;
    const double east = std::abs(std::remainder(place.lonDeg - box.westDeg - halfWidth, 360)) - halfWidth;
    const double north = std::max(box.southDeg - place.latDeg, place.latDeg - box.northDeg);
    return std::hypot(std::max(east, 0.0) * std::cos(toRadians(place.latDeg)), std::max(north, 0.0)) * equatorLengthM /
           360;
}

}  // namespace geodrape
