#include "scene/placing/hand_moves.hpp"

#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "base/error.hpp"

namespace geodrape::scene {
namespace {

std::optional<glm::dvec3> atHeightOf(const glm::dvec3& point, const geo::View& view, const glm::dvec2& pixel) {
    const auto distanceM = geo::distanceToEllipsoid(view.eye(), view.ray(pixel), geo::toGeodetic(point).heightM);
    return distanceM ? std::optional(view.eye() + view.ray(pixel) * *distanceM) : std::nullopt;
}

}  // namespace

std::optional<models::HandPlacement> translated(models::HandPlacement hand, const glm::dvec3& grabbed,
                                                const geo::View& view, const glm::dvec2& pixel) {
    const auto goal = atHeightOf(grabbed, view, pixel);
    if (!goal) return std::nullopt;
    const geo::Geodetic pivot = geo::toGeodetic(geo::toEcef(hand.pivot) + (*goal - grabbed));
    hand.pivot = {pivot.latDeg, pivot.lonDeg, hand.pivot.heightM};
    return hand;
}

std::optional<models::HandPlacement> turned(models::HandPlacement hand, const glm::dvec3& grabbed,
                                            const geo::View& view, const glm::dvec2& pixel) {
    const auto goal = atHeightOf(grabbed, view, pixel);
    if (!goal) return std::nullopt;
    const auto bearingDeg = [&](const glm::dvec3& point) {
        const glm::dvec3 local = (point - geo::toEcef(hand.pivot)) * geo::enuAxes(hand.pivot);
        return geo::toDegrees(std::atan2(local.x, local.y));
    };
    hand.turnDeg = std::remainder(hand.turnDeg + bearingDeg(*goal) - bearingDeg(grabbed), 360);
    return hand;
}

std::optional<double> geoidHeightExplainingGap(const models::Placement& placement, double overGroundM,
                                               std::optional<geo::Geoid>& geoid) {
    // The global DEM is itself some metres off.
    constexpr double toleranceM = 4;
    if (std::abs(overGroundM) < toleranceM) return std::nullopt;
    try {
        if (!geoid) geoid.emplace();
    } catch (const InputError&) {
        return std::nullopt;
    }
    const double seaM = geoid->seaOverEllipsoidM(placement.hand.pivot.latDeg, placement.hand.pivot.lonDeg);
    const double leftM = std::abs(overGroundM - (placement.heights == models::HeightDatum::Sea ? seaM : -seaM));
    return leftM < std::min(toleranceM + 0.1 * std::abs(seaM), std::abs(overGroundM) / 2) ? std::optional(seaM)
                                                                                          : std::nullopt;
}

std::optional<models::HandPlacement> levelled(models::HandPlacement hand, const std::array<glm::dvec3, 3>& points) {
    const glm::dvec3 first = points[1] - points[0];
    const glm::dvec3 second = points[2] - points[0];
    glm::dvec3 normal = glm::cross(first, second) * geo::enuAxes(hand.pivot);
    if (glm::length(normal) <= 0.01 * glm::length(first) * glm::length(second)) return std::nullopt;
    if (normal.z < 0) normal = -normal;

    // Undo the moves in force, and find the two tilts that stand the normal upright.
    glm::dmat4 moves = glm::rotate(glm::dmat4(1), -geo::toRadians(hand.turnDeg), {0, 0, 1});
    moves = glm::rotate(moves, geo::toRadians(hand.tiltDeg.y), {0, 1, 0});
    moves = glm::rotate(moves, geo::toRadians(hand.tiltDeg.x), {1, 0, 0});
    const glm::dvec3 unmoved = normal * glm::dmat3(moves);
    hand.tiltDeg = {geo::toDegrees(std::atan2(unmoved.y, unmoved.z)),
                    -geo::toDegrees(std::atan2(unmoved.x, std::hypot(unmoved.y, unmoved.z)))};
    return hand;
}

}  // namespace geodrape::scene
