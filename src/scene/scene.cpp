#include "scene/scene.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "geo/exaggeration.hpp"
#include "terrain/sources/height_source.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {
namespace {

template <class Layer>
Layer* findLayer(std::vector<Layer>& layers, LayerId id) {
    const auto found = std::ranges::find(layers, id, &Layer::id);
    return found == layers.end() ? nullptr : &*found;
}

}  // namespace

std::string MapLayer::name() const {
    return tileSource ? tileSource->info().name : tiles::withoutSecrets(source);
}

MapLayer* Scene::findMap(LayerId id) {
    return findLayer(maps, id);
}

std::string TerrainLayer::name() const {
    return heights ? heights->info.name : tiles::withoutSecrets(source);
}

TerrainLayer* Scene::findTerrain(LayerId id) {
    return findLayer(terrains, id);
}

std::string VectorLayer::name() const {
    return data ? data->name : tiles::withoutSecrets(source);
}

VectorLayer* Scene::findVectors(LayerId id) {
    return findLayer(vectors, id);
}

SourceLayer* Scene::findSource(LayerId id) {
    if (VectorLayer* layer = findVectors(id)) return layer;
    if (MapLayer* map = findMap(id)) return map;
    return findTerrain(id);
}

void Scene::removeSource(LayerId id) {
    const auto isIt = [id](const SourceLayer& layer) { return layer.id == id; };
    std::erase_if(maps, isIt);
    std::erase_if(terrains, isIt);
    std::erase_if(vectors, isIt);
    if (chosen && chosen->layer == id) chosen.reset();
}

terrain::Terrain Scene::terrain() const {
    terrain::Terrain all{.seaFloor = appearance.relief.seaFloor, .edits = edits};
    for (const TerrainLayer& layer : terrains) {
        if (layer.visible && layer.heights) all.inputs.push_back({layer.heights, layer.adds});
    }
    return all;
}

FileLayer* Scene::findFile(LayerId id) {
    return findLayer(files, id);
}

std::vector<std::string> Scene::credits() const {
    std::vector<std::string> all;
    const bool mapsAreDrawn = appearance.globe || std::ranges::any_of(files, [](const FileLayer& file) {
                                  return file.visible && file.style.colouring.mapShare > 0;
                              });
    const auto add = [&](const std::string& credit) {
        if (!credit.empty() && std::ranges::count(all, credit) == 0) all.push_back(credit);
    };
    for (auto layer = vectors.rbegin(); layer != vectors.rend(); ++layer) {
        if (layer->shown()) add(layer->data->credit);
    }
    for (auto map = maps.rbegin(); mapsAreDrawn && map != maps.rend(); ++map) {
        if (map->shown()) add(map->tileSource->info().credit);
    }
    for (const terrain::TerrainInput& input : terrain().inputs) {
        if (appearance.globe) add(input.source->info.credit);
    }
    return all;
}

geo::OrientedBox Scene::drawnBounds(const FileLayer& file) const {
    return geo::exaggerated(file.model.placement.trimmedBounds, appearance.relief.exaggeration);
}

const FileLayer* Scene::fileNearEye() const {
    const FileLayer* lowest = nullptr;
    for (const FileLayer& file : files) {
        const geo::OrientedBox bounds = drawnBounds(file);
        if (!file.visible || bounds.distanceTo(geo::toEcef(camera.eye)) >= 10 * glm::length(bounds.halfSize)) continue;
        if (lowest == nullptr || file.model.placement.lowestM < lowest->model.placement.lowestM) lowest = &file;
    }
    return lowest;
}

}  // namespace geodrape::scene
