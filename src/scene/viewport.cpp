#include "scene/viewport.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "terrain/ground.hpp"

namespace geodrape::scene {

double Viewport::groundM(const Scene& scene, const geo::Geodetic& place) const {
    return seen.ground ? seen.ground->heightM(place.latDeg, place.lonDeg) * scene.appearance.relief.exaggeration : 0;
}

double Viewport::lowestEyeM(const Scene& scene) const {
    constexpr double overTheGroundM = 0.5;
    // With no globe in the way, a model can be seen from below.
    constexpr double deepestM = -1e6;
    const double lowestM = scene.appearance.globe ? groundM(scene, scene.camera.eye) + overTheGroundM : deepestM;
    const FileLayer* file = scene.fileNearEye();
    if (file == nullptr) return lowestM;
    const auto measured = seen.filesOverGroundM.find(file->id);
    const double exaggeration = scene.appearance.relief.exaggeration;
    if (measured == seen.filesOverGroundM.end()) return std::min(lowestM, file->model.placement.lowestM * exaggeration);
    return std::min(lowestM,
                    std::max(lowestM + measured->second * exaggeration, file->model.placement.lowestM * exaggeration));
}

double Viewport::clearanceM(const Scene& scene) const {
    const glm::dvec3 eye = geo::toEcef(scene.camera.eye);
    double leastM = std::max(scene.camera.eye.heightM - groundM(scene, scene.camera.eye), 1.0);
    if (!scene.appearance.globe && !scene.files.empty()) leastM = geo::equatorRadiusM;
    for (const FileLayer& file : scene.files) {
        if (!file.visible) continue;
        geo::OrientedBox floor = scene.drawnBounds(file);
        const double slowestM = glm::length(floor.halfSize) / 100;
        floor.centre -= floor.axes[2] * floor.halfSize.z;
        floor.halfSize.z = 0;
        leastM = std::min(leastM, std::max(floor.distanceTo(eye), slowestM));
    }
    return leastM;
}

geo::Geodetic Viewport::viewedGround(const Scene& scene) const {
    const geo::View now = view(scene);
    geo::Geodetic place = scene.camera.eye;
    for (int round = 0; round < 3; ++round) {
        const auto distanceM = geo::distanceToEllipsoid(now.eye(), now.forward(), groundM(scene, place));
        if (distanceM) place = geo::toGeodetic(now.eye() + now.forward() * *distanceM);
    }
    return {place.latDeg, place.lonDeg, groundM(scene, place) / scene.appearance.relief.exaggeration};
}

}  // namespace geodrape::scene
