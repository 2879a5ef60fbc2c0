#include "scene/camera/ground_camera.hpp"

#include <glm/geometric.hpp>

#include "scene/camera/framing.hpp"

namespace geodrape::scene {

geo::Camera aimAtGround(Scene& scene, const geo::GeoBox& ground, double pitchDeg) {
    scene.aim = {ground, pitchDeg, frameGround(ground, scene, pitchDeg)};
    return scene.aim->camera;
}

bool followGround(Scene& scene, bool moved) {
    if (!scene.seen.ground) return false;
    const geo::Camera before = scene.camera;
    if (scene.aim && scene.aim->camera == scene.camera) {
        const geo::Camera better = frameGround(scene.aim->ground, scene, scene.aim->pitchDeg);
        const double distanceM = glm::distance(geo::toEcef(better.eye), geo::toEcef(scene.aim->ground.middle()));
        const double shiftM = glm::distance(geo::toEcef(better.eye), geo::toEcef(before.eye));
        // Each move changes the terrain's LOD a little, so without a threshold the refitting would never end.
        if (shiftM > 0.03 * std::min(distanceM, scene.clearanceM())) {
            scene.camera = scene.aim->camera = better;
            return true;
        }
        if (scene.seen.settled) scene.aim.reset();
    }
    if (moved || scene.seen.settled) scene.camera.eye.heightM = std::max(scene.camera.eye.heightM, scene.lowestEyeM());
    return scene.camera != before;
}

void setExaggeration(Scene& scene, float exaggeration) {
    float& now = scene.appearance.relief.exaggeration;
    double floorM = scene.groundM(scene.camera.eye) / now;
    if (const FileLayer* file = scene.fileNearEye()) floorM = file->model.placement.lowestM;
    scene.camera.eye.heightM += floorM * (exaggeration - now);
    now = exaggeration;
}

}  // namespace geodrape::scene
