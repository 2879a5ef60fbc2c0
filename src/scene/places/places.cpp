#include "scene/places/places.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geo/mercator.hpp"
#include "scene/camera/camera_moves.hpp"
#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "scene/camera/view_modes.hpp"

namespace geodrape::scene {

geo::Camera aimAtPlace(Scene& scene, Viewport& viewport, const TypedPlace& place) {
    const geo::Geodetic middle{place.latDeg, place.lonDeg};
    const double halfPx = std::min(viewport.sizePx.x, viewport.sizePx.y) / (2.0 * viewport.displayScale);
    const double latRad = geo::toRadians(std::min(std::abs(place.latDeg), geo::mercatorEdgeDeg));
    const double reachM =
        place.zoom ? halfPx * geo::equatorLengthM * std::cos(latRad) / (256 * std::exp2(*place.zoom)) : 500;
    if (reachM > geo::equatorRadiusM / 2) return frameEarth(middle, scene, viewport);
    const geo::GeoBox ground = geo::GeoBox::at(middle).grownBy(reachM);
    // A box around a pole has another middle.
    if (ground.widthDeg() > 60) return Pose{middle, reachM, 0, -90, scene.camera.fovDeg}.camera();
    return aimAtGround(scene, viewport, ground);
}

Bookmark bookmarkView(const Scene& scene, const Viewport& viewport) {
    Bookmark made{.camera = scene.camera};
    if (scene.camera.fovDeg != scene.usualFovDeg)
        made.camera = Pose::of(scene.camera, scene, viewport).in(ViewMode::Free, scene.usualFovDeg).camera();
    made.camera.eye.heightM /= scene.appearance.relief.exaggeration;
    for (size_t number = scene.bookmarks.size() + 1;; ++number) {
        made.name = fmt::format("View {}", number);
        if (std::ranges::count(scene.bookmarks, made.name, &Bookmark::name) == 0) return made;
    }
}

geo::Camera cameraAt(const Bookmark& bookmark, const Scene& scene) {
    geo::Camera camera = bookmark.camera;
    camera.eye.heightM *= scene.appearance.relief.exaggeration;
    if (scene.viewMode == ViewMode::Free) camera.fovDeg = scene.usualFovDeg;
    return camera;
}

void Tour::beginLeg(size_t goal) {
    goal_ = loops && goal == scene_.bookmarks.size() && goal > 1 ? 0 : goal;
    from_ = scene_.camera;
    legSeconds_ = 0;
    if (*goal_ >= scene_.bookmarks.size()) stop();
}

void Tour::advance(double seconds, bool userHasMoved) {
    if (userHasMoved || goal_ >= scene_.bookmarks.size()) stop();
    if (!goal_) return;
    const bool hasArrived = legSeconds_ >= flightSeconds;
    legSeconds_ += seconds;
    if (!hasArrived) {
        const geo::Camera goal = constrainToViewMode(cameraAt(scene_.bookmarks[*goal_], scene_), scene_, viewport_);
        scene_.camera = interpolateFlight(from_, goal, legSeconds_ / flightSeconds);
    }
    if (legSeconds_ >= flightSeconds + restSeconds) beginLeg(*goal_ + 1);
}

}  // namespace geodrape::scene
