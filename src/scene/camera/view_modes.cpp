#include "scene/camera/view_modes.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::scene {
namespace {

/// At this field of view, a height shifts a point at the picture's edge by less than a 250th of that height. A narrower
/// one would need more precision than floats have.
constexpr double flatFovDeg = 0.25;
constexpr double farthestFlatEyeM = 4e7;
constexpr double widestHalfHeightM = 1.6 * geo::equatorRadiusM;
constexpr double tiltedPitchDeg = -42;

double tanHalfFov(double fovDeg) {
    return std::tan(geo::toRadians(fovDeg) / 2);
}

}  // namespace

Pose Pose::of(const geo::Camera& camera, const Scene& scene, const Viewport& viewport) {
    const glm::dvec3 eye = geo::toEcef(camera.eye);
    const glm::dmat3 axes = camera.axes();
    const auto floorUnder = [&](const geo::Geodetic& place) {
        double heightM = scene.appearance.globe ? viewport.groundM(scene, place) : -INFINITY;
        for (const FileLayer& file : scene.files) {
            const geo::OrientedBox core = scene.drawnBounds(file);
            const double floorM = geo::toGeodetic(core.centre).heightM - core.halfSize.z;
            const bool isOver = core.distanceTo(geo::toEcef({place.latDeg, place.lonDeg, floorM})) < core.halfSize.x;
            if (file.visible && (isOver || std::isinf(heightM))) heightM = std::max(heightM, floorM);
        }
        return std::min(std::isinf(heightM) ? 0 : heightM, camera.eye.heightM - 1);
    };
    // For a view of the horizon or the sky, the target is the ground some way ahead.
    double heightM = floorUnder(camera.eye);
    glm::dvec3 target = eye;
    for (int round = 0; round < 4; ++round) {
        const double mostM = 12 * (camera.eye.heightM - heightM);
        target = eye + axes[2] * std::min(geo::distanceToEllipsoid(eye, axes[2], heightM).value_or(mostM), mostM);
        if (round < 3) heightM = floorUnder(geo::toGeodetic(target));
    }
    const double distanceM = glm::distance(eye, target);
    const geo::Camera there = geo::Camera::facing(target, axes[2], axes[0], camera.fovDeg);
    const glm::dvec3 right = axes[0] * geo::enuAxes(there.eye);
    return {{there.eye.latDeg, there.eye.lonDeg, heightM},
            distanceM * tanHalfFov(camera.fovDeg),
            geo::toDegrees(std::atan2(-right.y, right.x)),
            there.pitchDeg,
            camera.fovDeg};
}

geo::Camera Pose::camera() const {
    geo::Camera made = geo::Camera::lookingAt(target, halfHeightM / tanHalfFov(fovDeg), headingDeg, pitchDeg, fovDeg);
    if (pitchDeg == -90) std::tie(made.headingDeg, made.pitchDeg) = std::pair(headingDeg, pitchDeg);
    return made;
}

Pose Pose::in(ViewMode mode, double usualFovDeg) const {
    Pose pose = *this;
    pose.fovDeg = usualFovDeg;
    if (mode == ViewMode::Free) return pose;
    pose.halfHeightM = std::min(halfHeightM, widestHalfHeightM);
    // From far out, a tilted view would be mostly space.
    const double level = std::clamp(std::log(pose.halfHeightM / 150e3) / std::log(15.0), 0.0, 1.0);
    pose.pitchDeg = mode == ViewMode::Flat ? -90 : std::lerp(tiltedPitchDeg, -90.0, level);
    if (mode == ViewMode::Flat)
        pose.fovDeg = std::max(flatFovDeg, 2 * geo::toDegrees(std::atan(pose.halfHeightM / farthestFlatEyeM)));
    return pose;
}

Pose Pose::towards(const Pose& goal, double share) const {
    if (share >= 1) return goal;
    const double eased = share * share * (3 - 2 * share);
    const auto turned = [eased](double from, double to) { return from + std::remainder(to - from, 360) * eased; };
    // The strength of perspective follows the tangent of half the field of view, so that is what is interpolated.
    return {{std::lerp(target.latDeg, goal.target.latDeg, eased),
             std::remainder(turned(target.lonDeg, goal.target.lonDeg), 360),
             std::lerp(target.heightM, goal.target.heightM, eased)},
            halfHeightM * std::pow(goal.halfHeightM / halfHeightM, eased),
            turned(headingDeg, goal.headingDeg),
            std::lerp(pitchDeg, goal.pitchDeg, eased),
            2 * geo::toDegrees(std::atan(std::lerp(tanHalfFov(fovDeg), tanHalfFov(goal.fovDeg), eased)))};
}

geo::Camera constrainToViewMode(const geo::Camera& camera, const Scene& scene, const Viewport& viewport) {
    if (scene.viewMode == ViewMode::Free) return camera;
    return Pose::of(camera, scene, viewport).in(scene.viewMode, scene.usualFovDeg).camera();
}

}  // namespace geodrape::scene
