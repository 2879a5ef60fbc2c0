#include "scene/camera/navigator.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "scene/camera/camera_moves.hpp"
#include "scene/camera/obstacles.hpp"
#include "scene/camera/view_modes.hpp"

namespace geodrape::scene {
namespace {

/// One step of the wheel leaves this share of the distance.
constexpr double wheelFactor = 0.72;
constexpr double orbitDegPerPx = 0.25;
constexpr double easeSeconds = 0.09;
constexpr double glideSeconds = 0.22;
constexpr double leastGlidePxPerS = 250;
constexpr double eyeHeightM = 1.7;
constexpr double highestStepM = 0.6;
constexpr double walkingMPerS = 2.5;

}  // namespace

void Navigator::begin(Motion motion, const glm::dvec3& anchor, const glm::dvec2& pixel) {
    motion_ = motion;
    anchor_ = anchor;
    cursor_ = cursorBefore_ = pixel;
    velocityPxPerS_ = {0, 0};
    remaining_ = 0;
}

glm::dvec3 Navigator::anchorAt(const glm::dvec2& pixel) const {
    if (const auto shown = pick_(pixel)) return *shown;
    const geo::View view = viewport_.view(scene_);
    const auto ahead = pick_(centrePx());
    return view.eye() +
           view.ray(pixel) * (ahead ? glm::distance(*ahead, view.eye()) : 2 * viewport_.clearanceM(scene_));
}

void Navigator::beginDrag(const glm::dvec2& pixel) {
    begin(walking_ ? Motion::Look : Motion::Drag, anchorAt(pixel), pixel);
}

void Navigator::beginOrbit(const glm::dvec2& pixel) {
    const auto shown = pick_(pixel);
    begin(walking_ ? Motion::Look : Motion::Orbit, shown ? *shown : anchorAt(centrePx()), pixel);
}

void Navigator::moveCursor(const glm::dvec2& pixel) {
    if (pixel == cursor_) return;
    if (motion_ == Motion::Drag) {
        const geo::Camera next = dragged(viewport_.view(scene_), anchor_, pixel);
        if (next.eye.heightM >= std::min(viewport_.lowestEyeM(scene_), scene_.camera.eye.heightM)) scene_.camera = next;
    } else if (motion_ == Motion::Orbit) {
        const glm::dvec2 degrees = (pixel - cursor_) * (orbitDegPerPx / viewport_.displayScale);
        scene_.camera = orbited(viewport_.view(scene_), anchor_, degrees.x,
                                scene_.viewMode == ViewMode::Free ? -degrees.y : 0, viewport_.lowestEyeM(scene_));
    } else if (motion_ == Motion::Look) {
        geo::Camera& camera = scene_.camera;
        const glm::dvec2 degrees = (pixel - cursor_) * (camera.fovDeg / viewport_.sizePx.y);
        camera.headingDeg = std::remainder(camera.headingDeg - degrees.x, 360);
        camera.pitchDeg = std::clamp(camera.pitchDeg + degrees.y, -89.0, 89.0);
    } else {
        return;
    }
    cursor_ = pixel;
}

void Navigator::endGesture() {
    if (!isGestureActive()) return;
    const bool flung = glm::length(velocityPxPerS_) > leastGlidePxPerS * viewport_.displayScale;
    motion_ = motion_ == Motion::Drag && flung ? Motion::Glide : Motion::None;
}

void Navigator::zoom(const glm::dvec2& pixel, double steps) {
    if (isGestureActive()) return;
    walking_ = false;
    const double unplayed = motion_ == Motion::Zoom ? remaining_ : 0;
    // Beside the globe there is nothing to come closer to: go for the middle of the picture.
    const auto shown = pick_(pixel);
    begin(Motion::Zoom, shown ? *shown : pick_(centrePx()).value_or(anchorAt(pixel)), pixel);
    remaining_ = unplayed + steps * std::log(wheelFactor);
}

void Navigator::flyTowards(const glm::dvec2& pixel) {
    const auto target = pick_(pixel);
    if (!target) return;
    const geo::View view = viewport_.view(scene_);
    const geo::Camera& now = view.camera();
    // Always from somewhat above, so that the flight ends in the open.
    geo::Camera goal = geo::Camera::lookingAt(geo::toGeodetic(*target), glm::distance(view.eye(), *target) / 3,
                                              now.headingDeg, std::min(now.pitchDeg, -10.0), now.fovDeg);
    if (!viewport_.seen.ground) goal.eye.heightM = std::max(goal.eye.heightM, viewport_.lowestEyeM(scene_));
    flyTo(goal);
}

void Navigator::flyTo(const geo::Camera& wanted) {
    const geo::Camera goal = constrainToViewMode(wanted, scene_, viewport_);
    motion_ = Motion::Flight;
    walking_ = false;
    flightStart_ = scene_.camera;
    flightGoal_ = goal;
    remaining_ = 1;
    const double lowerM = std::max(std::min(goal.eye.heightM, flightStart_.eye.heightM), 20.0);
    const double scales = std::log1p(glm::distance(geo::toEcef(goal.eye), geo::toEcef(flightStart_.eye)) / lowerM);
    flightSeconds_ = std::min(0.5 + 0.25 * scales, 3.0);
}

bool Navigator::walkAt(const glm::dvec2& pixel) {
    const auto target = pick_(pixel);
    if (!target) return false;
    if (std::exchange(scene_.viewMode, ViewMode::Free) != ViewMode::Free) scene_.camera.fovDeg = scene_.usualFovDeg;
    geo::Camera goal{geo::toGeodetic(*target), scene_.camera.headingDeg, -5, scene_.camera.fovDeg};
    goal.eye.heightM += eyeHeightM;
    flyTo(goal);
    walking_ = true;
    standing_ = false;
    return true;
}

void Navigator::faceNorth() {
    if (walking_) {
        scene_.camera.headingDeg = 0;
        return;
    }
    begin(Motion::Turn, anchorAt(centrePx()), centrePx());
    // North is up in the middle of the picture, which is not quite where it is up at the eye.
    const glm::dvec3 right = scene_.camera.axes()[0] * geo::enuAxes(geo::toGeodetic(anchor_));
    remaining_ = geo::toDegrees(std::atan2(right.y, right.x));
}

double Navigator::takeStep(double seconds, double leastStep) {
    const double step =
        std::abs(remaining_) < leastStep ? remaining_ : remaining_ * -std::expm1(-seconds / easeSeconds);
    remaining_ -= step;
    if (remaining_ == 0) motion_ = Motion::None;
    return step;
}

void Navigator::advance(double seconds) {
    if (seconds <= 0) return;
    switch (motion_) {
        case Motion::Drag:
            velocityPxPerS_ = glm::mix((cursor_ - cursorBefore_) / seconds, velocityPxPerS_, std::exp(-seconds / 0.04));
            cursorBefore_ = cursor_;
            break;
        case Motion::Glide: advanceGlide(seconds); break;
        case Motion::Zoom: advanceZoom(seconds); break;
        case Motion::Turn:
            scene_.camera =
                orbited(viewport_.view(scene_), anchor_, takeStep(seconds, 0.05), 0, viewport_.lowestEyeM(scene_));
            break;
        case Motion::Flight:
            remaining_ -= seconds / flightSeconds_;
            scene_.camera = interpolateFlight(flightStart_, flightGoal_, 1 - remaining_);
            if (remaining_ <= 0) motion_ = Motion::None;
            break;
        case Motion::Orbit:
        case Motion::Look:
        case Motion::None: break;
    }
    walking_ &= scene_.viewMode == ViewMode::Free;
    if (walking_ && motion_ != Motion::Flight) advanceWalk(seconds);
    if (!walking_ && thrust_ != glm::dvec3(0)) advanceThrust(seconds);
}

void Navigator::advanceGlide(double seconds) {
    const double kept = std::exp(-seconds / glideSeconds);
    const geo::View view = viewport_.view(scene_);
    // Picking the ground anew under the same pixel each frame keeps the speed even on screen.
    const glm::dvec2 stepPx = velocityPxPerS_ * (glideSeconds * (1 - kept));
    const auto distanceM = geo::distanceToEllipsoid(view.eye(), view.ray(cursor_), geo::toGeodetic(anchor_).heightM);
    if (distanceM) scene_.camera = dragged(view, view.eye() + view.ray(cursor_) * *distanceM, cursor_ + stepPx);
    velocityPxPerS_ *= kept;
    const bool sank = scene_.camera.eye.heightM < view.camera().eye.heightM - 1e-6;
    if (sank) scene_.camera = view.camera();
    if (!distanceM || sank || glm::length(velocityPxPerS_) < 10) motion_ = Motion::None;
}

void Navigator::advanceZoom(double seconds) {
    const geo::View view = viewport_.view(scene_);
    const double closestM = std::min(0.2, viewport_.clearanceM(scene_) / 5);
    const double leastFactor = std::min(closestM / glm::distance(view.eye(), anchor_), 1.0);
    const double factor = std::max(std::exp(takeStep(seconds, 0.002)), leastFactor);
    scene_.camera = zoomed(view, anchor_, factor, viewport_.lowestEyeM(scene_));
}

void Navigator::advanceThrust(double seconds) {
    if (!isGestureActive()) motion_ = Motion::None;
    const double stepM = 0.8 * viewport_.clearanceM(scene_) * seconds;
    // In the 2D and 2.5D views, forward is horizontal, and the speed on screen is the same for any field of view.
    geo::Camera level = scene_.camera;
    glm::dvec3 steps = thrust_;
    if (scene_.viewMode != ViewMode::Free) {
        const double narrowing = level.fovDeg / scene_.usualFovDeg;
        steps *= glm::dvec3(narrowing, 1, narrowing);
        level.pitchDeg = 0;
    }
    const double pitchDeg = scene_.camera.pitchDeg;
    scene_.camera = flown(level, steps * stepM, viewport_.lowestEyeM(scene_));
    scene_.camera.pitchDeg = pitchDeg;
    if (obstacles_ == nullptr || scene_.viewMode != ViewMode::Free) return;
    const geo::Geodetic wanted = std::exchange(scene_.camera.eye, level.eye);
    // Flying on before the walls have loaded might go through one.
    if (obstacles_->loadAhead(glm::length(steps) * stepM / seconds))
        scene_.camera.eye = obstacles_->slide(level.eye, wanted);
}

void Navigator::advanceWalk(double seconds) {
    geo::Camera& camera = scene_.camera;
    const glm::dvec3 stepM = thrust_ * glm::dvec3(1, 0, 1) * (walkingMPerS * seconds);
    standing_ = false;
    if (obstacles_ != nullptr && !obstacles_->loadAhead(glm::length(stepM) / seconds)) return;
    const double eyeM = camera.eye.heightM;
    // The walker collides as a sphere that floats one step height above the floor.
    geo::Geodetic body = camera.eye;
    body.heightM = eyeM - eyeHeightM + 1.6 * highestStepM;
    if (stepM != glm::dvec3(0)) {
        const geo::Camera next = flown({body, camera.headingDeg, 0}, stepM, body.heightM);
        body = obstacles_ != nullptr ? obstacles_->slide(body, next.eye) : next.eye;
        camera.headingDeg = next.headingDeg;
    }
    std::optional<double> floorM = obstacles_ != nullptr ? obstacles_->floorM(body) : std::nullopt;
    if (!floorM && scene_.appearance.globe) floorM = viewport_.groundM(scene_, body);
    const double riseM = floorM ? *floorM + eyeHeightM - eyeM : 0;
    standing_ = std::abs(riseM) < 0.005;
    camera.eye = {body.latDeg, body.lonDeg, standing_ ? eyeM : eyeM - riseM * std::expm1(-seconds / easeSeconds)};
}

bool Navigator::moving() const {
    const bool still = motion_ == Motion::None || motion_ == Motion::Orbit || motion_ == Motion::Look ||
                       (motion_ == Motion::Drag && glm::length(velocityPxPerS_) < 1);
    return !still || thrust_ != glm::dvec3(0) || (walking_ && !standing_);
}

std::optional<glm::dvec3> Navigator::pivot() const {
    return motion_ == Motion::Orbit ? std::optional(anchor_) : std::nullopt;
}

}  // namespace geodrape::scene
