#include "scene/placing/hand_moves.hpp"

#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "base/error.hpp"

namespace geodrape {
namespace {

std::optional<glm::dvec3> atHeightOf(const glm::dvec3& point, const View& view, const glm::dvec2& pixel) {
    const auto distanceM = distanceToEllipsoid(view.eye(), view.ray(pixel), toGeodetic(point).heightM);
    return distanceM ? std::optional(view.eye() + view.ray(pixel) * *distanceM) : std::nullopt;
}

}  // namespace

std::optional<HandPlacement> translated(HandPlacement hand, const glm::dvec3& grabbed, const View& view,
                                     const glm::dvec2& pixel) {
    const auto goal = atHeightOf(grabbed, view, pixel);
    if (!goal) return std::nullopt;
    const Geodetic pivot = toGeodetic(toEcef(hand.pivot) + (*goal - grabbed));
    hand.pivot = {pivot.latDeg, pivot.lonDeg, hand.pivot.heightM};
    return hand;
}

std::optional<HandPlacement> turned(HandPlacement hand, const glm::dvec3& grabbed, const View& view,
                                    const glm::dvec2& pixel) {
    const auto goal = atHeightOf(grabbed, view, pixel);
    if (!goal) return std::nullopt;
    const auto bearingDeg = [&](const glm::dvec3& point) {
        const glm::dvec3 local = (point - toEcef(hand.pivot)) * enuAxes(hand.pivot);
        return toDegrees(std::atan2(local.x, local.y));
    };
    hand.turnDeg = std::remainder(hand.turnDeg + bearingDeg(*goal) - bearingDeg(grabbed), 360);
    return hand;
}

std::optional<double> geoidHeightExplainingGap(const Placement& placement, double overGroundM, std::optional<Geoid>& geoid) {
    // The global DEM is itself some metres off.
    constexpr double toleranceM = 4;
    if (std::abs(overGroundM) < toleranceM) return std::nullopt;
    try {
        if (!geoid) geoid.emplace();
    } catch (const InputError&) {
        return std::nullopt;
    }
    const double seaM = geoid->seaOverEllipsoidM(placement.hand.pivot.latDeg, placement.hand.pivot.lonDeg);
    const double leftM = std::abs(overGroundM - (placement.heights == HeightDatum::Sea ? seaM : -seaM));
    return leftM < std::min(toleranceM + 0.1 * std::abs(seaM), std::abs(overGroundM) / 2) ? std::optional(seaM)
                                                                                          : std::nullopt;
}

std::optional<HandPlacement> levelled(HandPlacement hand, const std::array<glm::dvec3, 3>& points) {
    const glm::dvec3 first = points[1] - points[0];
    const glm::dvec3 second = points[2] - points[0];
    glm::dvec3 normal = glm::cross(first, second) * enuAxes(hand.pivot);
    if (glm::length(normal) <= 0.01 * glm::length(first) * glm::length(second)) return std::nullopt;
    if (normal.z < 0) normal = -normal;

    // Undo the moves in force, and find the two tilts that stand the normal upright.
    glm::dmat4 moves = glm::rotate(glm::dmat4(1), -toRadians(hand.turnDeg), {0, 0, 1});
    moves = glm::rotate(moves, toRadians(hand.tiltDeg.y), {0, 1, 0});
    moves = glm::rotate(moves, toRadians(hand.tiltDeg.x), {1, 0, 0});
    const glm::dvec3 unmoved = normal * glm::dmat3(moves);
    hand.tiltDeg = {toDegrees(std::atan2(unmoved.y, unmoved.z)),
                    -toDegrees(std::atan2(unmoved.x, std::hypot(unmoved.y, unmoved.z)))};
    return hand;
}

}  // namespace geodrape
