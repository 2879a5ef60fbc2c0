#include "scene/project/stored_layers.hpp"

namespace geodrape::scene {

void applyStored(MapLayer& layer, const ProjectLayer& stored) {
    layer.opacity = stored.opacity.value_or(layer.opacity);
}

void applyStored(TerrainLayer& layer, const ProjectLayer& stored) {
    layer.adds = stored.adds.value_or(layer.adds);
}

void applyStored(VectorLayer& layer, const ProjectLayer& stored) {
    layer.opacity = stored.opacity.value_or(layer.opacity);
    layer.byNight = stored.byNight.value_or(layer.byNight);
    layer.parts = stored.parts.value_or(layer.parts);
    if (stored.style) layer.style = stored.style;
}

bool storeState(const MapLayer& layer, ProjectLayer& stored) {
    if (!layer.tileSource) return false;
    stored.opacity = layer.opacity;
    return true;
}

bool storeState(const TerrainLayer& layer, ProjectLayer& stored) {
    if (!layer.heights) return false;
    stored.adds = layer.adds;
    return true;
}

bool storeState(const VectorLayer& layer, ProjectLayer& stored) {
    if (!layer.data) return false;
    stored.opacity = layer.opacity;
    stored.byNight = layer.byNight;
    stored.parts = layer.parts;
    stored.style = layer.style;
    return true;
}

ProjectFile toProjectFile(const FileLayer& file) {
    const models::ModelRequest& request = file.model.request;
    ProjectFile stored{.name = request.name,
                       .paths = request.files,
                       .placing = request.placing,
                       .columns = request.columns,
                       .visible = file.visible,
                       .colouring = file.style.colouring,
                       .hiddenClasses = file.style.hiddenClasses,
                       .showWithheld = file.style.showWithheld,
                       .isOpen = true};
    if (request.files.empty()) stored.demo = file.model.facts.kind;
    if (auto& hand = stored.placing.hand; hand && !hand->filePivot)
        hand->filePivot = file.model.placement.hand.filePivot;
    return stored;
}

FileStyle storedStyle(const ProjectFile& stored, const models::Model& model) {
    const FileStyle usual = defaultStyle(model);
    return {stored.colouring.value_or(usual.colouring), stored.hiddenClasses.value_or(usual.hiddenClasses),
            stored.showWithheld.value_or(usual.showWithheld)};
}

}  // namespace geodrape::scene
