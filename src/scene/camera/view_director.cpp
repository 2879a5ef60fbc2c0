#include "scene/camera/view_director.hpp"

namespace geodrape::scene {
namespace {

constexpr double moveSeconds = 0.8;
constexpr double ridingPitchDeg = -32;
/// The default speed makes a journey last about this long, but is at least `leastSpeedKmPerH`.
constexpr double usualJourneySeconds = 180;
constexpr double leastSpeedKmPerH = 40;

}  // namespace

void ViewDirector::setMode(ViewMode mode) {
    if (mode == scene_.viewMode) return;
    start_ = Pose::of(scene_.camera, scene_, viewport_);
    if (scene_.viewMode == ViewMode::Free && done_ >= 1) freePitchDeg_ = std::min(start_.pitchDeg, -5.0);
    scene_.viewMode = mode;
    goal_ = start_.in(mode, scene_.usualFovDeg);
    if (mode == ViewMode::Free && start_.halfHeightM < 150e3) goal_.pitchDeg = freePitchDeg_;
    done_ = 0;
}

void ViewDirector::follow(std::span<const glm::dvec2> course) {
    Journey& journey = journey_.emplace(vectors::Track(course));
    const double speed = std::max(3.6 * journey.track.lengthM() / usualJourneySeconds, leastSpeedKmPerH);
    journey.speedKmPerH = std::min(static_cast<float>(speed), Journey::speedRange.most);
    journey.distanceM = std::max(1.5 * journey.speedKmPerH, 200.0);
    groundM_ = viewport_.groundM(scene_, vectors::placeAt(course.front()));
    start_ = Pose::of(scene_.camera, scene_, viewport_);
    done_ = 0;
}

void ViewDirector::zoomToTraveller(double steps) {
    journey_->distanceM = std::clamp(journey_->distanceM * std::pow(0.85, steps), 15.0, 3e6);
}

Pose ViewDirector::travel(double seconds) {
    Journey& journey = *journey_;
    const vectors::Track& track = journey.track;
    if (!journey.isPaused && done_ >= 1) journey.alongM += journey.speedKmPerH / 3.6 * seconds;
    journey.isPaused |= journey.alongM >= track.lengthM();
    journey.alongM = std::min(journey.alongM, track.lengthM());

    const glm::dvec2 here = track.placeAt(journey.alongM);
    const double groundM = viewport_.groundM(scene_, vectors::placeAt(here));
    groundM_ = std::abs(groundM - groundM_) < 0.01 ? groundM : std::lerp(groundM, groundM_, std::exp(-seconds / 0.4));
    // As a navigation display has it: the way ahead is up, and the traveller in the lower part of the picture.
    const double headingDeg = track.headingDeg(journey.alongM, 0.2 * journey.distanceM);
    const glm::dvec2 ahead(std::sin(geo::toRadians(headingDeg)), -std::cos(geo::toRadians(headingDeg)));
    const geo::Geodetic target =
        vectors::placeAt(here + ahead * (0.2 * journey.distanceM / vectors::mapWidthM(here.y)), groundM_);
    const double halfHeightM = journey.distanceM * std::tan(geo::toRadians(scene_.usualFovDeg) / 2);
    return Pose{target, halfHeightM, headingDeg, ridingPitchDeg}.in(scene_.viewMode, scene_.usualFovDeg);
}

void ViewDirector::advance(double seconds, bool userHasMoved) {
    if (userHasMoved) journey_.reset();
    if (journey_) goal_ = travel(seconds);
    if (journey_ || done_ < 1) {
        done_ = std::min(done_ + seconds / moveSeconds, 1.0);
        scene_.camera = start_.towards(goal_, done_).camera();
        scene_.camera.eye.heightM = std::max(scene_.camera.eye.heightM, viewport_.lowestEyeM(scene_));
    } else if (constrained_ != scene_.camera) {
        scene_.camera = constrainToViewMode(scene_.camera, scene_, viewport_);
        if (scene_.viewMode != ViewMode::Free)
            scene_.camera.eye.heightM = std::max(scene_.camera.eye.heightM, viewport_.lowestEyeM(scene_));
    }
    constrained_ = scene_.camera;
}

bool ViewDirector::moving() const {
    if (done_ < 1) return true;
    return journey_ &&
           (!journey_->isPaused ||
            groundM_ != viewport_.groundM(scene_, vectors::placeAt(journey_->track.placeAt(journey_->alongM))));
}

std::optional<std::pair<glm::dvec3, glm::dvec3>> ViewDirector::traveller() const {
    if (!journey_) return std::nullopt;
    const geo::Geodetic here = vectors::placeAt(journey_->track.placeAt(journey_->alongM));
    const glm::dvec3 at = geo::toEcef({here.latDeg, here.lonDeg, viewport_.groundM(scene_, here)});
    const double headingDeg = journey_->track.headingDeg(journey_->alongM, 0.03 * journey_->distanceM);
    return std::pair(at, at + geo::Camera{here, headingDeg, 0}.axes()[2] * (0.01 * journey_->distanceM));
}

}  // namespace geodrape::scene
