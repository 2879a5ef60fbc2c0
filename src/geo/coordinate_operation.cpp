#include "geo/coordinate_operation.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::geo {
namespace {

/// The candidate operations, best first.
std::vector<ProjObject> findOperations(const ProjContext& proj, const PJ* source, const PJ* target,
                                       const std::optional<Geodetic>& place, PROJ_GRID_AVAILABILITY_USE grids) {
    const ProjOwned<PJ_OPERATION_FACTORY_CONTEXT> factory(proj_create_operation_factory_context(proj.get(), nullptr));
    if (!factory || source == nullptr || target == nullptr) return {};
    proj_operation_factory_context_set_spatial_criterion(proj.get(), factory.get(),
                                                         PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_grid_availability_use(proj.get(), factory.get(), grids);
    if (place) {
        constexpr double sideDeg = 1e-4;
        const double west = std::min(place->lonDeg, 180 - sideDeg);
        const double south = std::min(place->latDeg, 90 - sideDeg);
        proj_operation_factory_context_set_area_of_interest(proj.get(), factory.get(), west, south, west + sideDeg,
                                                            south + sideDeg);
    }
    return proj.unpack(proj_create_operations(proj.get(), source, target, factory.get()));
}

std::vector<std::string> transformationsOf(const ProjContext& proj, const PJ* operation) {
    if (proj_get_type(operation) == PJ_TYPE_CONVERSION) return {};
    if (proj_get_type(operation) != PJ_TYPE_CONCATENATED_OPERATION) {
        std::string name = projText(proj_get_name(operation));
        // PROJ lists a change of unit or of axis order within one datum as a transformation.
        return name.starts_with("Null ") ? std::vector<std::string>() : std::vector{std::move(name)};
    }
    std::vector<std::string> names;
    for (int index = 0; index < proj_concatoperation_get_step_count(proj.get(), operation); ++index) {
        const ProjObject step(proj_concatoperation_get_step(proj.get(), operation, index));
        std::ranges::move(transformationsOf(proj, step.get()), std::back_inserter(names));
    }
    return names;
}

std::optional<double> ratedAccuracyM(const ProjContext& proj, const PJ* operation) {
    const double accuracyM = proj_coordoperation_get_accuracy(proj.get(), operation);
    return accuracyM >= 0 ? std::optional(accuracyM) : std::nullopt;
}

/// The grids that the operation needs and that are not installed. Empty if any of them cannot be downloaded, since
/// naming them would not help.
std::vector<std::string> missingGridsOf(const ProjContext& proj, const PJ* operation) {
    std::vector<std::string> missing;
    for (int index = 0; index < proj_coordoperation_get_grid_used_count(proj.get(), operation); ++index) {
        const char* name = nullptr;
        const char* url = nullptr;
        int isInstalled = 0;
        proj_coordoperation_get_grid_used(proj.get(), operation, index, &name, nullptr, nullptr, &url, nullptr, nullptr,
                                          &isInstalled);
        if (isInstalled != 0) continue;
        if (projText(url).empty()) return {};
        missing.push_back(projText(name));
    }
    return missing;
}

}  // namespace

glm::dvec3 transformPoint(PJ* operation, PJ_DIRECTION direction, const glm::dvec3& point) {
    // An infinite time tells time-dependent operations that the point has no epoch.
    const PJ_COORD result = proj_trans(operation, direction, proj_coord(point.x, point.y, point.z, HUGE_VAL));
    return {result.xyz.x, result.xyz.y, result.xyz.z};
}

CoordinateOperation::CoordinateOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                                         const std::optional<Geodetic>& place, Grids grids) {
    for (const ProjObject& candidate :
         findOperations(proj, source, target, place, PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID)) {
        const bool usesGrids = proj_coordoperation_get_grid_used_count(proj.get(), candidate.get()) != 0;
        if (usesGrids && grids == Grids::Avoid) continue;
        if (proj_coordoperation_is_instantiable(proj.get(), candidate.get()) == 0) continue;
        ProjObject eastingFirst(proj_normalize_for_visualization(proj.get(), candidate.get()));
        if (!eastingFirst) continue;
        if (candidates_.empty()) {
            isBallpark_ = proj_coordoperation_has_ballpark_transformation(proj.get(), candidate.get()) != 0;
            if (!isBallpark_) {
                steps_ = transformationsOf(proj, candidate.get());
                accuracyM_ = steps_.empty() ? 0 : ratedAccuracyM(proj, candidate.get());
            }
        }
        candidates_.push_back(std::move(eastingFirst));
        if (!usesGrids) return;
    }
}

glm::dvec3 CoordinateOperation::apply(PJ_DIRECTION direction, const glm::dvec3& point) const {
    if (!std::isfinite(point.x + point.y)) return glm::dvec3(NAN);
    for (const ProjObject& candidate : candidates_) {
        const glm::dvec3 result = transformPoint(candidate.get(), direction, point);
        if (std::isfinite(result.x + result.y)) return result;
    }
    return glm::dvec3(NAN);
}

std::optional<MissingOperation> findMissingOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                                                     const std::optional<Geodetic>& place,
                                                     std::optional<double> toBeatM) {
    std::optional<MissingOperation> best;
    for (const ProjObject& operation : findOperations(proj, source, target, place, PROJ_GRID_AVAILABILITY_IGNORED)) {
        const std::optional<double> accuracyM = ratedAccuracyM(proj, operation.get());
        if (!accuracyM || *accuracyM >= toBeatM.value_or(HUGE_VAL)) continue;
        std::vector<std::string> grids = missingGridsOf(proj, operation.get());
        if (grids.empty()) continue;
        best = MissingOperation{std::move(grids), *accuracyM};
        toBeatM = accuracyM;
    }
    return best;
}

}  // namespace geodrape::geo
