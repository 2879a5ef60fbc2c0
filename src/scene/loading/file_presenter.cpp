#include "scene/loading/file_presenter.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "scene/camera/framing.hpp"

namespace geodrape::scene {

FileLayer* FilePresenter::previewOf(const FileBatch& batch) {
    FileLayer* layer = batch.layers.empty() ? nullptr : scene_.findFile(batch.layers.back());
    return layer != nullptr && layer->isPreview ? layer : nullptr;
}

void FilePresenter::show(FileBatch& batch, const models::Model& model, bool isPreview, const LoadOptions& options) {
    FileLayer* layer = previewOf(batch);
    if (layer == nullptr) {
        batch.cameraBefore = scene_.camera;
        batch.globeBefore = scene_.appearance.globe;
        layer = &scene_.files.emplace_back(FileLayer{ids_.next(), model, defaultStyle(model)});
        layer->style.colouring = options.colouring.value_or(layer->style.colouring);
        batch.layers.push_back(layer->id);
        const models::ModelRequest& request = model.request;
        const bool setsNoSite = request.placing.hand || request.files.empty();
        order_.set(layer->id, setsNoSite ? OpeningOrder::last : order_.rankFor(request.files.front()));
        updateGlobeVisibility();
    }
    layer->model = model;
    layer->isPreview = isPreview;
    if (options.frame && (!batch.framed || *batch.framed == scene_.camera)) {
        batch.framed = scene_.camera = frameFiles(scene_, viewport_, batch.layers);
    }
    if (isPreview) return;
    for (const auto* warnings : {&model.facts.warnings, &model.placement.warnings}) {
        for (const std::string& warning : *warnings)
            notices_.post(LogLevel::Warning, model.request.name + ": " + warning);
    }
    if (options.colouring && !supportsColourMode(model.facts, options.colouring->mode) &&
        options.colouring->mapShare < 1) {
        notices_.post(LogLevel::Warning,
                      model.request.name + ": It has no values for that colouring, so it shows heights.");
    }
}

void FilePresenter::insertPreview(FileBatch& batch, FileLayer layer) {
    batch.layers.push_back(layer.id);
    batch.cameraBefore = scene_.camera;
    batch.globeBefore = scene_.appearance.globe;
    hidGlobe_ |= !layer.model.placement.known && !scene_.appearance.globe;
    layer.isPreview = true;
    const auto position = std::ranges::upper_bound(scene_.files, layer.id, {}, &FileLayer::id);
    scene_.files.insert(position, std::move(layer));
}

void FilePresenter::dropPreview(const FileBatch& batch) {
    const FileLayer* layer = previewOf(batch);
    if (layer == nullptr) return;
    scene_.files.erase(scene_.files.begin() + (layer - scene_.files.data()));
    scene_.appearance.globe = batch.globeBefore;
    if (batch.framed == scene_.camera) scene_.camera = batch.cameraBefore;
}

void FilePresenter::showPlaced(LayerId file, const models::Model& model) {
    FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    if (model.placement.known != layer->model.placement.known) {
        layer->style.colouring.mapShare = defaultStyle(model).colouring.mapShare;
    }
    layer->model = model;
    updateGlobeVisibility();
    const geo::View view = viewport_.view(scene_);
    const geo::OrientedBox bounds = scene_.drawnBounds(*layer);
    const bool isTinyOnScreen = bounds.distanceTo(view.eye()) > 100 * bounds.halfExtentAlong(view.axes()[0]);
    if (isTinyOnScreen || !view.frustumIntersects(bounds)) scene_.camera = frameBoxes({&bounds, 1}, scene_, viewport_);
}

void FilePresenter::updateGlobeVisibility() {
    // A file without a georeference sits at latitude and longitude 0, where the globe would only mislead.
    const bool anyPlaced =
        std::ranges::any_of(scene_.files, [](const FileLayer& file) { return file.model.placement.known; });
    if (!anyPlaced && scene_.appearance.globe) {
        scene_.appearance.globe = false;
        hidGlobe_ = true;
    } else if (anyPlaced && std::exchange(hidGlobe_, false)) {
        scene_.appearance.globe = true;
    }
}

}  // namespace geodrape::scene
