#include "scene/camera/camera_moves.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::scene {
namespace {

/// The least sine of the angle between a ray and the ground for dragging. Below it, a small cursor move would carry the
/// camera very far.
constexpr double leastDragSine = 0.04;

glm::dvec3 rotated(const glm::dvec3& vector, const glm::dvec3& unitAxis, double angle) {
    const glm::dvec3 along = unitAxis * glm::dot(unitAxis, vector);
    return along + (vector - along) * std::cos(angle) + glm::cross(unitAxis, vector) * std::sin(angle);
}

/// The shortest turn about the Earth's centre from one direction to another.
struct GlobeRotation {
    glm::dvec3 axis{0, 0, 1};
    double angle = 0;

    GlobeRotation(const glm::dvec3& from, const glm::dvec3& to) {
        const glm::dvec3 normal = glm::cross(from, to);
        angle = std::atan2(glm::length(normal), glm::dot(from, to));
        // Between opposite points any way round will do.
        const glm::dvec3 anyNormal =
            glm::cross(from, std::abs(from.x) < std::abs(from.z) ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 0, 1));
        axis = glm::normalize(glm::length(normal) > 1e-15 * glm::dot(from, from) ? normal : anyNormal);
    }
    glm::dvec3 of(const glm::dvec3& vector, double share = 1) const { return rotated(vector, axis, angle * share); }
};

double grazingSineAt(const glm::dvec3& point, const glm::dvec3& ray) {
    return -glm::dot(ray, geo::enuAxes(geo::toGeodetic(point))[2]);
}

/// Where a pixel's ray meets the level of `point`, unless it only grazes it.
std::optional<glm::dvec3> atLevelOf(const glm::dvec3& point, const geo::View& view, const glm::dvec2& pixel) {
    const glm::dvec3 ray = view.ray(pixel);
    const auto distanceM = geo::distanceToEllipsoid(view.eye(), ray, geo::toGeodetic(point).heightM);
    if (!distanceM) return std::nullopt;
    const glm::dvec3 hit = view.eye() + ray * *distanceM;
    return grazingSineAt(hit, ray) >= leastDragSine ? std::optional(hit) : std::nullopt;
}

/// Carries the camera over the ground, at its height and pitch, until `point` is under the pixel.
std::optional<geo::Camera> pinnedToPixel(geo::Camera camera, const glm::ivec2& sizePx, const glm::dvec3& point,
                                         const glm::dvec2& pixel, bool keepHeading) {
    for (int round = 0; round < 30; ++round) {
        const geo::View view(camera, sizePx);
        const auto under = atLevelOf(point, view, pixel);
        if (!under) return std::nullopt;
        const GlobeRotation turn(*under, point);
        if (turn.angle * geo::equatorRadiusM * view.focalPx() < 0.01 * glm::distance(view.eye(), point)) return camera;
        const geo::Geodetic eye = geo::toGeodetic(turn.of(view.eye()));
        camera.eye = {eye.latDeg, eye.lonDeg, camera.eye.heightM};
        const glm::dvec3 right = turn.of(view.axes()[0]) * geo::enuAxes(eye);
        if (!keepHeading) camera.headingDeg = geo::toDegrees(std::atan2(-right.y, right.x));
    }
    return std::nullopt;
}

/// North keeps its direction on screen, except near the poles, where that would spin the globe.
std::optional<geo::Camera> pinnedToPixel(const geo::Camera& camera, const glm::ivec2& sizePx, const glm::dvec3& point,
                                         const glm::dvec2& pixel) {
    const auto upright = pinnedToPixel(camera, sizePx, point, pixel, true);
    const bool isFarFromPoles =
        upright && std::max(std::abs(upright->eye.latDeg), std::abs(geo::toGeodetic(point).latDeg)) < 80;
    return isFarFromPoles ? upright : pinnedToPixel(camera, sizePx, point, pixel, false);
}

geo::Camera movedTo(geo::Camera camera, const glm::dvec3& eye) {
    camera.eye = geo::toGeodetic(eye);
    return camera;
}

}  // namespace

geo::Camera dragged(const geo::View& view, const glm::dvec3& grabbed, const glm::dvec2& pixel) {
    const glm::dvec3 toGrabbed = grabbed - view.eye();
    const bool isGround = grazingSineAt(grabbed, glm::normalize(toGrabbed)) >= leastDragSine * 0.99;
    if (isGround || glm::length(toGrabbed) > 100e3) {
        return pinnedToPixel(view.camera(), view.sizePx(), grabbed, pixel).value_or(view.camera());
    }
    const glm::dvec3 ray = view.ray(pixel);
    const glm::dvec3 eye = grabbed - ray * (view.depthOf(grabbed) / glm::dot(ray, view.forward()));
    return geo::Camera::facing(eye, view.forward(), view.axes()[0], view.camera().fovDeg);
}

geo::Camera orbited(const geo::View& view, const glm::dvec3& pivot, double turnDeg, double tiltDeg, double lowestM) {
    const geo::Camera& before = view.camera();
    const glm::dvec3 up = geo::enuAxes(geo::toGeodetic(pivot))[2];
    const glm::dvec2 pixel = view.project(pivot);
    // Halve the tilt until it is allowed, so that the camera stops just at its limit.
    for (const double share : {1.0, 0.5, 0.25, 0.125, 0.0625, 0.03125, 0.0}) {
        const auto swing = [&](const glm::dvec3& vector) {
            return rotated(rotated(vector, view.axes()[0], geo::toRadians(tiltDeg * share)), up,
                           -geo::toRadians(turnDeg));
        };
        const glm::dvec3 eye = pivot + swing(view.eye() - pivot);
        geo::Camera after = geo::Camera::facing(eye, swing(view.forward()), swing(view.axes()[0]), before.fovDeg);
        // Near straight down, the least roll would swing the heading about: take it from the right-hand axis.
        const glm::dmat3 enu = geo::enuAxes(after.eye);
        const glm::dvec3 right = swing(view.axes()[0]) * enu;
        after.headingDeg = geo::toDegrees(std::atan2(-right.y, right.x));
        const bool tipped = glm::dot(swing(view.axes()[1]), enu[2]) < 0;
        if (share > 0 && (tipped || after.eye.heightM < std::min(lowestM, before.eye.heightM))) continue;
        return pinnedToPixel(after, view.sizePx(), pivot, pixel, true).value_or(after);
    }
    return before;
}

geo::Camera zoomed(const geo::View& view, const glm::dvec3& anchor, double factor, double lowestM) {
    const geo::Camera& before = view.camera();
    geo::Camera after = movedTo(before, anchor + (view.eye() - anchor) * factor);
    if (after.eye.heightM < std::min(lowestM, before.eye.heightM)) return before;
    if (after.eye.heightM > std::max(highestEyeM, before.eye.heightM)) return before;

    if (factor > 1 && after.eye.heightM > 100e3) {
        const double levelled = std::min(std::log(after.eye.heightM / 100e3) / std::log(60.0), 1.0);
        after.pitchDeg = std::min(after.pitchDeg, -90 * levelled);
    }
    // Heading and pitch are relative to the ground under the eye, so the move has turned the view a little.
    return pinnedToPixel(after, view.sizePx(), anchor, view.project(anchor)).value_or(after);
}

geo::Camera flown(const geo::Camera& camera, const glm::dvec3& stepM, double lowestM) {
    const double pitch = geo::toRadians(camera.pitchDeg);
    const glm::dmat3 level = geo::Camera{camera.eye, camera.headingDeg, 0}.axes();
    const glm::dvec3 eye = geo::toEcef(camera.eye);
    const glm::dvec3 next = eye + level[0] * stepM.x + level[2] * (stepM.z * std::cos(pitch));

    // Straight on is a great circle, along which the heading changes.
    geo::Camera after = geo::Camera::facing(next, level[2], level[0], camera.fovDeg);
    after.pitchDeg = camera.pitchDeg;
    after.eye.heightM = std::clamp(camera.eye.heightM + stepM.y + stepM.z * std::sin(pitch),
                                   std::min(lowestM, camera.eye.heightM), std::max(highestEyeM, camera.eye.heightM));
    return after;
}

geo::Camera interpolateFlight(const geo::Camera& from, const geo::Camera& to, double share) {
    if (share >= 1) return to;
    const double eased = share * share * (3 - 2 * share);
    const glm::dvec3 start = geo::enuAxes(from.eye)[2];
    const GlobeRotation turn(start, geo::enuAxes(to.eye)[2]);
    const double groundM = turn.angle * geo::equatorRadiusM;

    // The height changes by equal factors, as the eye perceives it, and the ground is covered while it is high.
    const double baseM = std::min(from.eye.heightM, to.eye.heightM) - 20;
    const double fromM = from.eye.heightM - baseM;
    const double toM = to.eye.heightM - baseM;
    const double ratio = toM / fromM;
    const double done = std::abs(ratio - 1) < 1e-3 ? eased : (std::pow(ratio, eased) - 1) / (ratio - 1);
    const double rise = std::log(std::max(0.4 * groundM / std::max(fromM, toM), 1.0));
    const double travelled = rise > 0 ? 0.5 + 0.5 * std::tanh(rise * (2 * done - 1)) / std::tanh(rise) : done;
    const double heightM = baseM + std::lerp(fromM, toM, done) * std::exp(rise * 4 * done * (1 - done));

    const glm::dvec3 up = turn.of(start, travelled);
    return {{geo::toDegrees(std::atan2(up.z, std::hypot(up.x, up.y))), geo::toDegrees(std::atan2(up.y, up.x)), heightM},
            from.headingDeg + std::remainder(to.headingDeg - from.headingDeg, 360) * eased,
            std::lerp(from.pitchDeg, to.pitchDeg, eased),
            to.fovDeg};
}

}  // namespace geodrape::scene
