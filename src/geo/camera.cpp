#include "geo/camera.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::geo {

glm::dmat3 Camera::axes() const {
    const glm::dmat3 enu = enuAxes(eye);
    const double heading = toRadians(headingDeg);
    const double pitch = toRadians(pitchDeg);
    const glm::dvec3 right = enu[0] * std::cos(heading) - enu[1] * std::sin(heading);
    const glm::dvec3 ahead = enu[0] * std::sin(heading) + enu[1] * std::cos(heading);
    const glm::dvec3 forward = ahead * std::cos(pitch) + enu[2] * std::sin(pitch);
    return {right, glm::cross(right, forward), forward};
}

Camera Camera::lookingAt(const Geodetic& target, double distanceM, double headingDeg, double pitchDeg, double fovDeg) {
    const glm::dmat3 axes = Camera{target, headingDeg, pitchDeg}.axes();
    return facing(toEcef(target) - axes[2] * distanceM, axes[2], axes[0], fovDeg);
}

Camera Camera::facing(const glm::dvec3& eyeEcef, const glm::dvec3& forward, const glm::dvec3& right, double fovDeg) {
    const Geodetic eye = toGeodetic(eyeEcef);
    const glm::dmat3 enu = enuAxes(eye);
    const glm::dvec3 ahead = forward * enu;
    const glm::dvec3 aside = right * enu;
    const double level = std::hypot(ahead.x, ahead.y);
    // Looking straight down, the forward vector does not give the heading, so the right vector is used.
    const double heading = level > 1e-6 ? std::atan2(ahead.x, ahead.y) : std::atan2(-aside.y, aside.x);
    return {eye, toDegrees(heading), toDegrees(std::atan2(ahead.z, level)), fovDeg};
}

View::View(const Camera& camera, const glm::ivec2& sizePx)
    : camera_(camera),
      sizePx_(sizePx),
      eye_(toEcef(camera.eye)),
      axes_(camera.axes()),
      focalPx_(sizePx.y / 2.0 / std::tan(toRadians(camera.fovDeg) / 2)) {
    const glm::dvec2 half = glm::dvec2(sizePx) / 2.0;
    const auto normal = [this](double x, double y, double z) { return axes_ * glm::normalize(glm::dvec3(x, y, z)); };
    inwardNormals_ = {normal(focalPx_, 0, half.x), normal(-focalPx_, 0, half.x), normal(0, focalPx_, half.y),
                      normal(0, -focalPx_, half.y), forward()};
}

glm::dvec3 View::ray(const glm::dvec2& pixel) const {
    return axes_ * glm::normalize(glm::dvec3(pixel.x - sizePx_.x / 2.0, sizePx_.y / 2.0 - pixel.y, focalPx_));
}

glm::dvec2 View::project(const glm::dvec3& ecef) const {
    const glm::dvec3 seen = (ecef - eye_) * axes_;
    return glm::dvec2(sizePx_) / 2.0 + glm::dvec2(seen.x, -seen.y) * (focalPx_ / seen.z);
}

double View::depthOf(const glm::dvec3& ecef) const {
    return glm::dot(ecef - eye_, forward());
}

bool View::frustumIntersects(const OrientedBox& box) const {
    const glm::dvec3 toCentre = box.centre - eye_;
    return std::ranges::all_of(inwardNormals_, [&](const glm::dvec3& normal) {
        return glm::dot(toCentre, normal) + box.halfExtentAlong(normal) >= 0;
    });
}

bool View::behindHorizon(double distanceM, double heightM, double floorM) const {
    // An eye at or under sea level, in a polder say, still sees its surroundings.
    constexpr double lowestEyeM = 2;
    return distanceM >
           horizonDistanceM(std::max(camera_.eye.heightM - floorM, lowestEyeM)) + horizonDistanceM(heightM - floorM);
}

}  // namespace geodrape::geo
