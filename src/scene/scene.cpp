#include "scene/scene.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "tiles/map_sources.hpp"

namespace geodrape {
namespace {

template <class Layer>
Layer* findLayer(std::vector<Layer>& layers, LayerId id) {
    const auto found = std::ranges::find(layers, id, &Layer::id);
    return found == layers.end() ? nullptr : &*found;
}

}  // namespace

std::string MapLayer::name() const {
    return feed ? feed->info().name : withoutSecrets(source);
}

MapLayer* Scene::findMap(LayerId id) {
    return findLayer(maps, id);
}

FileLayer* Scene::findFile(LayerId id) {
    return findLayer(files, id);
}

std::vector<std::string> Scene::credits() const {
    std::vector<std::string> all;
    const bool worn = appearance.globe || std::ranges::any_of(files, [](const FileLayer& file) {
                          return file.visible && file.style.colouring.mapShare > 0;
                      });
    for (auto map = maps.rbegin(); worn && map != maps.rend(); ++map) {
        if (!map->shown()) continue;
        const std::string& credit = map->feed->info().credit;
        if (!credit.empty() && std::ranges::count(all, credit) == 0) all.push_back(credit);
    }
    return all;
}

double Scene::lowestEyeM() const {
    constexpr double overTheSeaM = 0.5;
    // With no globe in the way, a model can be seen from below.
    constexpr double deepestM = -1e6;
    double lowestM = appearance.globe ? overTheSeaM : deepestM;
    for (const FileLayer& file : files) {
        const Placement& placement = file.model.placement;
        const bool near = placement.core.distanceTo(toEcef(camera.eye)) < 10 * glm::length(placement.core.halfSize);
        if (file.visible && near) lowestM = std::min(lowestM, placement.lowestM);
    }
    return lowestM;
}

double Scene::clearanceM() const {
    const glm::dvec3 eye = toEcef(camera.eye);
    double leastM = std::max(camera.eye.heightM, 1.0);
    if (!appearance.globe && !files.empty()) leastM = equatorRadiusM;
    for (const FileLayer& file : files) {
        if (!file.visible) continue;
        OrientedBox floor = file.model.placement.core;
        const double slowestM = glm::length(floor.halfSize) / 100;
        floor.centre -= floor.axes[2] * floor.halfSize.z;
        floor.halfSize.z = 0;
        leastM = std::min(leastM, std::max(floor.distanceTo(eye), slowestM));
    }
    return leastM;
}

}  // namespace geodrape
