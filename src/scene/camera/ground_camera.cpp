#include "scene/camera/ground_camera.hpp"

#include <glm/geometric.hpp>

#include "scene/camera/framing.hpp"

namespace geodrape::scene {

geo::Camera aimAtGround(Scene& scene, Viewport& viewport, const geo::GeoBox& ground, double pitchDeg) {
    viewport.aim = {ground, pitchDeg, frameGround(ground, scene, viewport, pitchDeg)};
    return viewport.aim->camera;
}

bool followGround(Scene& scene, Viewport& viewport, bool moved) {
    if (!viewport.seen.ground) return false;
    const geo::Camera before = scene.camera;
    if (viewport.aim && viewport.aim->camera == scene.camera) {
        const geo::Camera better = frameGround(viewport.aim->ground, scene, viewport, viewport.aim->pitchDeg);
        const double distanceM = glm::distance(geo::toEcef(better.eye), geo::toEcef(viewport.aim->ground.middle()));
        const double shiftM = glm::distance(geo::toEcef(better.eye), geo::toEcef(before.eye));
        // Each move changes the terrain's LOD a little, so without a threshold the refitting would never end.
        if (shiftM > 0.03 * std::min(distanceM, viewport.clearanceM(scene))) {
            scene.camera = viewport.aim->camera = better;
            return true;
        }
        if (viewport.seen.settled) viewport.aim.reset();
    }
    if (moved || viewport.seen.settled)
        scene.camera.eye.heightM = std::max(scene.camera.eye.heightM, viewport.lowestEyeM(scene));
    return scene.camera != before;
}

void setExaggeration(Scene& scene, const Viewport& viewport, float exaggeration) {
    float& now = scene.appearance.relief.exaggeration;
    double floorM = viewport.groundM(scene, scene.camera.eye) / now;
    if (const FileLayer* file = scene.fileNearEye()) floorM = file->model.placement.lowestM;
    scene.camera.eye.heightM += floorM * (exaggeration - now);
    now = exaggeration;
}

}  // namespace geodrape::scene
