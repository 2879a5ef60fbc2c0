#include <algorithm>
#include <filesystem>
#include <utility>

#include "scene/camera/framing.hpp"
#include "scene/loading/load_task.hpp"
#include "terrain/sources/height_source.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {
namespace {

std::vector<Loader::ModelMaker> makersFor(const std::vector<models::ModelRequest>& requests) {
    std::vector<Loader::ModelMaker> makers;
    makers.reserve(requests.size());
    for (const models::ModelRequest& request : requests) {
        makers.emplace_back(
            [request](const models::OpenContext& context) { return models::openModel(request, context); });
    }
    return makers;
}

}  // namespace

SortedPaths sortPaths(const std::vector<std::string>& paths, net::Network& network) {
    SortedPaths sorted;
    for (const std::string& path : paths) {
        (vectors::looksLikeVectors(path)        ? sorted.vectors
         : !tiles::looksLikeMap(path)           ? sorted.models
         : terrain::holdsHeights(path, network) ? sorted.terrains
                                                : sorted.maps)
            .push_back(path);
    }
    return sorted;
}

void Loader::openPaths(const std::vector<std::string>& paths) {
    if (paths.empty()) return;
    reserveOrder(paths);
    const std::string first = std::filesystem::path(tiles::withoutSecrets(paths.front())).filename();
    start(nameForMany(first, paths.size()), [this, paths](Task& task, const std::stop_token&) {
        auto [maps, terrains, vectors, models] = sortPaths(paths, services_.network);
        for (const std::string& source : vectors) {
            task.post([this, source, alone = models.empty()] { openVectors(source, alone && scene_.files.empty()); });
        }
        for (const std::string& terrain : terrains) {
            task.post([this, terrain, alone = models.empty()] { openTerrain(terrain, alone && scene_.files.empty()); });
        }
        for (const std::string& map : maps) {
            task.post([this, map, alone = models.empty()] {
                openMap(map, alone && scene_.files.empty() ? MapFraming::Close : MapFraming::Stay);
            });
        }
        if (models.size() > 1) {
            // A bad file among them does not keep the others from opening.
            std::erase_if(models, [&](const std::string& path) {
                return !attempt(task, [&] { models::planModels({path}, {}, {}); });
            });
        }
        if (!models.empty()) makeEach(task, makersFor(models::planModels(models, {}, {})), {});
    });
}

void Loader::openModels(const std::vector<models::ModelRequest>& requests, const LoadOptions& options) {
    if (requests.empty()) return;
    makeModels(nameForMany(requests.front().name, requests.size()), makersFor(requests), options);
}

void Loader::makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options) {
    start(std::move(name), [this, makers = std::move(makers), options](Task& task, const std::stop_token&) {
        makeEach(task, makers, options);
    });
}

void Loader::makeEach(Task& task, const std::vector<ModelMaker>& makers, const LoadOptions& options) {
    const auto deliver = [&](const models::Model& model, bool isPreview) {
        task.post([this, &task, model, isPreview, options] { show(task, model, isPreview, options); });
    };
    models::OpenContext context = contextFor(task);
    if (options.preview) context.onPreview = [&](const models::Model& model) { deliver(model, true); };
    for (const ModelMaker& make : makers) attempt(task, [&] { deliver(make(context), false); });
}

FileLayer* Loader::previewOf(const Task& task) {
    FileLayer* layer = task.files.layers.empty() ? nullptr : scene_.findFile(task.files.layers.back());
    return layer != nullptr && layer->isPreview ? layer : nullptr;
}

void Loader::show(Task& task, const models::Model& model, bool isPreview, const LoadOptions& options) {
    Task::Files& done = task.files;
    FileLayer* layer = previewOf(task);
    if (layer == nullptr) {
        done.cameraBefore = scene_.camera;
        done.globeBefore = scene_.appearance.globe;
        layer = &scene_.files.emplace_back(FileLayer{++lastId_, model, defaultStyle(model)});
        layer->style.colouring = options.colouring.value_or(layer->style.colouring);
        done.layers.push_back(layer->id);
        const models::ModelRequest& request = model.request;
        const bool setsNoSite = request.placing.hand || request.files.empty();
        order_.set(layer->id, setsNoSite ? OpeningOrder::last : order_.rankFor(request.files.front()));
        updateGlobeVisibility();
    }
    layer->model = model;
    layer->isPreview = isPreview;
    if (options.frame && (!done.framed || *done.framed == scene_.camera)) {
        done.framed = scene_.camera = frameFiles(scene_, done.layers);
    }
    if (isPreview) return;
    for (const auto* warnings : {&model.facts.warnings, &model.placement.warnings}) {
        for (const std::string& warning : *warnings) notify(LogLevel::Warning, model.request.name + ": " + warning);
    }
    if (options.colouring && !supportsColourMode(model.facts, options.colouring->mode) &&
        options.colouring->mapShare < 1) {
        notify(LogLevel::Warning, model.request.name + ": It has no values for that colouring, so it shows heights.");
    }
}

void Loader::updateGlobeVisibility() {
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

void Loader::dropPreview(const Task& task) {
    const FileLayer* layer = previewOf(task);
    if (layer == nullptr) return;
    scene_.files.erase(scene_.files.begin() + (layer - scene_.files.data()));
    scene_.appearance.globe = task.files.globeBefore;
    if (task.files.framed == scene_.camera) scene_.camera = task.files.cameraBefore;
}

void Loader::place(LayerId file, const models::PlacingOptions& placing) {
    const FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    start(layer->model.request.name, [this, file, before = layer->model, placing](Task& task, const std::stop_token&) {
        models::Model model = models::withPlacing(before, placing);
        if (models::needsReopening(model)) model.tree = models::openModel(model.request, contextFor(task)).tree;
        task.post([this, file, model] { showPlaced(file, model); });
    });
}

void Loader::showPlaced(LayerId file, const models::Model& model) {
    FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    if (model.placement.known != layer->model.placement.known) {
        layer->style.colouring.mapShare = defaultStyle(model).colouring.mapShare;
    }
    layer->model = model;
    updateGlobeVisibility();
    const geo::View view = scene_.view();
    const geo::OrientedBox bounds = scene_.drawnBounds(*layer);
    const bool isTinyOnScreen = bounds.distanceTo(view.eye()) > 100 * bounds.halfExtentAlong(view.axes()[0]);
    if (isTinyOnScreen || !view.frustumIntersects(bounds)) scene_.camera = frameBoxes({&bounds, 1}, scene_);
}

models::OpenContext Loader::contextFor(Task& task) {
    return {services_.cacheDir, *task.progress,
            [this](const std::string& url) { return services_.network.openUrl(url); }};
}

}  // namespace geodrape::scene
