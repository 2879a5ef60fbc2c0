#include <algorithm>
#include <cmath>

#include "demo/demo.hpp"
#include "scene/camera/framing.hpp"
#include "scene/loading/load_task.hpp"
#include "scene/project/key_ring.hpp"
#include "scene/project/relocation.hpp"
#include "terrain/delta_grid.hpp"
#include "tiles/sources/tile_set.hpp"

namespace geodrape::scene {
namespace {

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

// These copy a layer's state into the project and return true, unless it is still opening.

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

models::Model openStored(const ProjectFile& file, const models::OpenContext& context) {
    if (file.demo) {
        const models::Model made =
            file.demo == models::ModelKind::Mesh ? demo::makeDemoMesh(context) : demo::makeDemoCloud(context);
        return file.placing == models::PlacingOptions() ? made : models::withPlacing(made, file.placing);
    }
    requireKey(file.paths.front());
    return models::openModel({file.name, file.paths, file.placing, file.columns}, context);
}

/// Replaces the layer with this id, at the same position in the stack, by the one that `addLast` appends.
template <class Layer>
void replaceWithLast(std::vector<Layer>& layers, LayerId id, const std::function<void()>& addLast) {
    const auto index = std::ranges::find(layers, id, &Layer::id) - layers.begin();
    layers.erase(layers.begin() + index);
    addLast();
    std::rotate(layers.begin() + index, layers.end() - 1, layers.end());
}

}  // namespace

ProjectLayer ProjectLayer::of(std::string_view source) {
    const std::string_view location = tiles::locationOf(source);
    return {std::string(location), std::string(source.substr(std::min(location.size() + 1, source.size())))};
}

Project Loader::project() const {
    Project project{.view = {scene_.camera, scene_.viewMode, scene_.usualFovDeg},
                    .appearance = scene_.appearance,
                    .bookmarks = scene_.bookmarks,
                    .gridCrs = scene_.gridCrs,
                    .site = siteSetters_};
    project.view.camera->eye.heightM /= scene_.appearance.relief.exaggeration;
    if (scene_.edits && !scene_.edits->blocks().empty()) project.edits = scene_.edits;
    std::ranges::copy_if(
        scene_.measurements, std::back_inserter(project.measurements), [](const MeasurementItem& survey) {
            return survey.measurement.points.size() >= analysis::factsOf(survey.measurement.kind).fewestPoints;
        });

    std::map<LayerId, ProjectFile> files = awaited_;
    for (const FileLayer& file : scene_.files) files.emplace(file.id, toProjectFile(file));
    for (auto& [id, file] : files) project.files.push_back(std::move(file));

    const auto storeAll = [this](const auto& layers, std::vector<ProjectLayer>& all) {
        for (const auto& layer : layers) {
            const auto asked = asked_.find(layer.id);
            ProjectLayer& stored = all.emplace_back(asked != asked_.end() ? asked->second : ProjectLayer{layer.source});
            stored.visible = layer.visible;
            stored.isOpen = storeState(layer, stored);
        }
    };
    storeAll(scene_.maps, project.maps);
    storeAll(scene_.terrains, project.terrains);
    storeAll(scene_.vectors, project.vectors);
    return project;
}

void Loader::restore(const Project& project, bool keepsMissing) {
    for (Task& task : tasks_) task.abandon();
    asked_.clear();
    awaited_.clear();
    missing_.clear();
    hidGlobe_ = false;
    keepsMissing_ = keepsMissing;
    scene_ = {.viewMode = project.view.mode,
              .usualFovDeg = project.view.usualFovDeg,
              .sizePx = scene_.sizePx,
              .displayScale = scene_.displayScale,
              .coveredPx = scene_.coveredPx,
              .appearance = project.appearance,
              .settings = scene_.settings,
              .measurements = project.measurements,
              .gridCrs = project.gridCrs,
              .bookmarks = project.bookmarks,
              .edits = project.edits};
    scene_.camera.fovDeg = scene_.usualFovDeg;
    scene_.camera = project.view.camera.value_or(frameBoxes({}, scene_));
    if (project.view.camera) scene_.camera.eye.heightM *= project.appearance.relief.exaggeration;

    for (const ProjectLayer& layer : project.vectors) restoreVectors(layer);
    for (const ProjectLayer& layer : project.terrains) restoreTerrain(layer);
    for (const ProjectLayer& layer : project.maps) restoreMap(layer);
    std::vector<LayerId> files;
    files.reserve(project.files.size());
    for (const ProjectFile& file : project.files) awaited_[files.emplace_back(++lastId_)] = file;
    restoreSite(project);
    openAwaited(files, !project.view.camera);
}

void Loader::openDemo(bool withMap, LoadOptions options) {
    if (withMap)
        addMap(std::string(demoMapSource),
               tiles::makePaintedTileSource(demo::demoMapInfo(), demo::demoMapPainter(), services_.feedContext()));
    options.frame = false;
    options.colouring = options.colouring.value_or(Colouring{.mapShare = 0.65F});
    makeModels("The demo", {demo::makeDemoMesh, demo::makeDemoCloud}, options);
}

void Loader::restoreMap(const ProjectLayer& layer) {
    if (!canAddMap(layer.location)) return;
    if (layer.location == demoMapSource) {
        addMap(layer.location,
               tiles::makePaintedTileSource(demo::demoMapInfo(), demo::demoMapPainter(), services_.feedContext()));
    } else {
        openMap(layer.source());
    }
    markRestored(layer);
    applyStored(scene_.maps.back(), layer);
}

void Loader::restoreTerrain(const ProjectLayer& layer) {
    openTerrain(layer.source());
    markRestored(layer);
}

void Loader::restoreVectors(const ProjectLayer& layer) {
    openVectors(layer.source(), false, layer.fallbackCrs);
    markRestored(layer);
}

void Loader::markRestored(const ProjectLayer& layer) {
    asked_[lastId_] = layer;
    scene_.findSource(lastId_)->visible = layer.visible;
    if (!tasks_.empty() && tasks_.back().source == lastId_) tasks_.back().keepsMissing = keepsMissing_;
}

void Loader::applyRequestedSettings(LayerId id) {
    const ProjectLayer& asked = asked_.at(id);
    if (MapLayer* layer = scene_.findMap(id)) applyStored(*layer, asked);
    if (TerrainLayer* layer = scene_.findTerrain(id)) applyStored(*layer, asked);
    if (VectorLayer* layer = scene_.findVectors(id)) applyStored(*layer, asked);
}

void Loader::openAwaited(const std::vector<LayerId>& ids, bool frame) {
    if (ids.empty()) return;
    std::vector<std::pair<LayerId, ProjectFile>> files;
    files.reserve(ids.size());
    for (const LayerId id : ids) files.emplace_back(id, awaited_.at(id));
    const auto work = [this, files, frame, previews = keepsMissing_](Task& task, const std::stop_token&) {
        for (const auto& file : files) {
            const auto deliver = [&](const models::Model& model, bool isPreview) {
                task.post([=, this, &task, id = file.first] { showAwaited(task, id, model, isPreview, frame); });
            };
            models::OpenContext context = contextFor(task);
            if (previews) context.onPreview = [&](const models::Model& model) { deliver(model, true); };
            attempt(task, [&] { deliver(openStored(file.second, context), false); });
        }
    };
    Task& task = start(nameForMany(files.front().second.name, files.size()), work);
    task.awaited.assign(ids.begin(), ids.end());
    task.keepsMissing = keepsMissing_;
}

void Loader::showAwaited(Task& task, LayerId id, const models::Model& model, bool isPreview, bool frame) {
    if (scene_.findFile(id) == nullptr) {
        const ProjectFile& stored = awaited_.at(id);
        FileStyle style = defaultStyle(model);
        style = {stored.colouring.value_or(style.colouring), stored.hiddenClasses.value_or(style.hiddenClasses),
                 stored.showWithheld.value_or(style.showWithheld)};
        // It starts as a preview, which show() then completes.
        scene_.files.insert(std::ranges::upper_bound(scene_.files, id, {}, &FileLayer::id),
                            {id, model, style, stored.visible, true});
        task.files.layers.push_back(id);
        task.files.cameraBefore = scene_.camera;
        task.files.globeBefore = scene_.appearance.globe;
        hidGlobe_ |= !model.placement.known && !scene_.appearance.globe;
    }
    show(task, model, isPreview, {.frame = frame});
    if (isPreview) return;
    awaited_.erase(id);
    task.awaited.pop_front();
}

void Loader::keepAsMissing(Task& task, const std::string& problem) {
    LayerId id = task.source.value_or(0);
    if (!task.awaited.empty()) {
        id = task.awaited.front();
        task.awaited.pop_front();
    }
    if (SourceLayer* layer = scene_.findSource(id)) layer->problem = problem;
    missing_[id] = problem;
}

std::vector<MissingInput> Loader::missing() const {
    std::vector<MissingInput> all;
    for (const auto& [id, problem] : missing_) {
        if (awaited_.contains(id)) all.push_back({id, awaited_.at(id).name, problem});
        if (const SourceLayer* layer = scene_.findSource(id))
            all.push_back({id, tiles::shortNameOf(asked_.at(layer->id).location), problem});
    }
    return all;
}

void Loader::forget(LayerId missing) {
    missing_.erase(missing);
    awaited_.erase(missing);
    scene_.removeSource(missing);
}

void Loader::locate(LayerId missing, const std::string& chosen) {
    const auto pathsOf = [this](LayerId id) {
        return awaited_.contains(id) ? awaited_.at(id).paths : std::vector{asked_.at(id).location};
    };
    if (!missing_.contains(missing) || pathsOf(missing).empty()) return;
    const Relocation relocation(pathsOf(missing), chosen);
    std::vector<LayerId> files;
    for (const MissingInput& input : this->missing()) {
        std::vector<std::string> paths = pathsOf(input.id);
        if (!relocation.apply(paths)) continue;
        missing_.erase(input.id);
        if (awaited_.contains(input.id)) {
            awaited_.at(files.emplace_back(input.id)).paths = paths;
        } else {
            reopenSource(input.id, paths.front());
        }
    }
    openAwaited(files, false);
}

void Loader::reopenSource(LayerId id, const std::string& location) {
    ProjectLayer layer = asked_.at(id);
    const ProjectLayer chosen = ProjectLayer::of(location);
    layer.location = chosen.location;
    if (!chosen.settings.empty()) layer.settings = chosen.settings;
    layer.visible = scene_.findSource(id)->visible;
    if (scene_.findMap(id) != nullptr) replaceWithLast(scene_.maps, id, [&] { restoreMap(layer); });
    if (scene_.findTerrain(id) != nullptr) replaceWithLast(scene_.terrains, id, [&] { restoreTerrain(layer); });
    if (scene_.findVectors(id) != nullptr) replaceWithLast(scene_.vectors, id, [&] { restoreVectors(layer); });
}

}  // namespace geodrape::scene
