#include "scene/loading/project_opener.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <memory>
#include <utility>

#include "demo/demo.hpp"
#include "scene/camera/framing.hpp"
#include "scene/loading/file_opener.hpp"
#include "scene/project/key_ring.hpp"
#include "scene/project/relocation.hpp"
#include "scene/project/stored_layers.hpp"
#include "terrain/delta_grid.hpp"
#include "tiles/sources/tile_set.hpp"

namespace geodrape::scene {
namespace {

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

Project ProjectOpener::snapshot() const {
    Project project{.view = {scene_.camera, scene_.viewMode, scene_.usualFovDeg},
                    .appearance = scene_.appearance,
                    .bookmarks = scene_.bookmarks,
                    .gridCrs = scene_.gridCrs,
                    .site = site_.setters()};
    project.view.camera->eye.heightM /= scene_.appearance.relief.exaggeration;
    if (scene_.edits && !scene_.edits->blocks().empty()) project.edits = scene_.edits;
    std::ranges::copy_if(
        scene_.measurements, std::back_inserter(project.measurements), [](const MeasurementItem& item) {
            return item.measurement.points.size() >= analysis::factsOf(item.measurement.kind).fewestPoints;
        });

    std::map<LayerId, ProjectFile> files = awaited_;
    for (const FileLayer& file : scene_.files) files.emplace(file.id, toProjectFile(file));
    for (auto& [id, file] : files) project.files.push_back(std::move(file));

    const auto storeAll = [this](const auto& layers, std::vector<ProjectLayer>& all) {
        for (const auto& layer : layers) {
            const ProjectLayer* request = sourceLoads_.requestOf(layer.id);
            ProjectLayer& stored = all.emplace_back(request != nullptr ? *request : ProjectLayer{layer.source});
            stored.visible = layer.visible;
            stored.isOpen = storeState(layer, stored);
        }
    };
    storeAll(scene_.maps, project.maps);
    storeAll(scene_.terrains, project.terrains);
    storeAll(scene_.vectors, project.vectors);
    return project;
}

void ProjectOpener::restore(const Project& project, bool keepsMissing) {
    queue_.abandonAll();
    presenter_.reset();
    sourceLoads_.reset();
    sources_.reset();
    viewport_.forgetScene();
    awaited_.clear();
    missing_.clear();
    keepsMissing_ = keepsMissing;
    scene_ = {.viewMode = project.view.mode,
              .usualFovDeg = project.view.usualFovDeg,
              .appearance = project.appearance,
              .settings = scene_.settings,
              .measurements = project.measurements,
              .gridCrs = project.gridCrs,
              .bookmarks = project.bookmarks,
              .edits = project.edits};
    scene_.camera.fovDeg = scene_.usualFovDeg;
    scene_.camera = project.view.camera.value_or(frameBoxes({}, scene_, viewport_));
    if (project.view.camera) scene_.camera.eye.heightM *= project.appearance.relief.exaggeration;

    for (const ProjectLayer& layer : project.vectors) restoreVectors(layer);
    for (const ProjectLayer& layer : project.terrains) restoreTerrain(layer);
    for (const ProjectLayer& layer : project.maps) restoreMap(layer);
    std::vector<LayerId> files;
    files.reserve(project.files.size());
    for (const ProjectFile& file : project.files) awaited_[files.emplace_back(ids_.next())] = file;
    site_.restore(project.site, awaited_);
    openAwaited(files, !project.view.camera);
}

void ProjectOpener::restoreMap(const ProjectLayer& layer) {
    if (!sources_.checkRoomForMap(layer.location)) return;
    if (layer.location == demoMapSource) {
        sources_.addDemoMap();
    } else {
        sources_.openMap(layer.source());
    }
    markRestored(scene_.maps.back(), layer);
    applyStored(scene_.maps.back(), layer);
}

void ProjectOpener::restoreTerrain(const ProjectLayer& layer) {
    sources_.openTerrain(layer.source());
    markRestored(scene_.terrains.back(), layer);
}

void ProjectOpener::restoreVectors(const ProjectLayer& layer) {
    sources_.openVectors(layer.source(), false, layer.fallbackCrs);
    markRestored(scene_.vectors.back(), layer);
}

void ProjectOpener::markRestored(SourceLayer& added, const ProjectLayer& stored) {
    added.visible = stored.visible;
    SourceLoads::MissingHandler onMissing;
    if (keepsMissing_) onMissing = [this](LayerId id, const std::string& problem) { missing_[id] = problem; };
    sourceLoads_.setRequest(added.id, stored, std::move(onMissing));
}

void ProjectOpener::openAwaited(const std::vector<LayerId>& ids, bool frame) {
    if (ids.empty()) return;
    std::vector<std::pair<LayerId, ProjectFile>> files;
    files.reserve(ids.size());
    for (const LayerId id : ids) files.emplace_back(id, awaited_.at(id));
    const auto load = std::make_shared<FileLoad>();
    load->remaining.assign(ids.begin(), ids.end());

    const auto work = [this, load, files, frame, previews = keepsMissing_](LoadTask& task, const std::stop_token&) {
        for (const auto& file : files) {
            const auto deliver = [&](const models::Model& model, bool isPreview) {
                task.post([=, this, id = file.first] { showAwaited(*load, id, model, isPreview, frame); });
            };
            models::OpenContext context = openContextFor(task, services_);
            if (previews) context.onPreview = [&](const models::Model& model) { deliver(model, true); };
            task.attempt([&] { deliver(openStored(file.second, context), false); });
        }
    };
    const auto onFailure = [this, load](const std::string& problem) {
        presenter_.dropPreview(load->batch);
        if (keepsMissing_) markNextFileMissing(*load, problem);
        return keepsMissing_;
    };
    const auto onCancel = [this, load] {
        presenter_.dropPreview(load->batch);
        while (!load->remaining.empty()) markNextFileMissing(*load, "Its opening was cancelled.");
    };
    queue_.start(nameForMany(files.front().second.name, files.size()), work,
                 {.onFailure = onFailure, .onCancel = onCancel});
}

void ProjectOpener::showAwaited(FileLoad& load, LayerId id, const models::Model& model, bool isPreview, bool frame) {
    if (scene_.findFile(id) == nullptr) {
        const ProjectFile& stored = awaited_.at(id);
        presenter_.insertPreview(load.batch, {id, model, storedStyle(stored, model), stored.visible});
    }
    presenter_.show(load.batch, model, isPreview, {.frame = frame});
    if (isPreview) return;
    awaited_.erase(id);
    load.remaining.pop_front();
}

void ProjectOpener::markNextFileMissing(FileLoad& load, const std::string& problem) {
    if (load.remaining.empty()) return;
    missing_[load.remaining.front()] = problem;
    load.remaining.pop_front();
}

std::vector<MissingInput> ProjectOpener::missing() const {
    std::vector<MissingInput> all;
    for (const auto& [id, problem] : missing_) {
        if (awaited_.contains(id)) all.push_back({id, awaited_.at(id).name, problem});
        if (scene_.findSource(id) != nullptr)
            all.push_back({id, tiles::shortNameOf(sourceLoads_.requestOf(id)->location), problem});
    }
    return all;
}

void ProjectOpener::forget(LayerId missing) {
    missing_.erase(missing);
    awaited_.erase(missing);
    scene_.removeSource(missing);
}

void ProjectOpener::locate(LayerId missing, const std::string& chosen) {
    const auto pathsOf = [this](LayerId id) {
        return awaited_.contains(id) ? awaited_.at(id).paths : std::vector{sourceLoads_.requestOf(id)->location};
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

void ProjectOpener::reopenSource(LayerId id, const std::string& location) {
    ProjectLayer layer = *sourceLoads_.requestOf(id);
    const ProjectLayer chosen = ProjectLayer::of(location);
    layer.location = chosen.location;
    if (!chosen.settings.empty()) layer.settings = chosen.settings;
    layer.visible = scene_.findSource(id)->visible;
    if (scene_.findMap(id) != nullptr) replaceWithLast(scene_.maps, id, [&] { restoreMap(layer); });
    if (scene_.findTerrain(id) != nullptr) replaceWithLast(scene_.terrains, id, [&] { restoreTerrain(layer); });
    if (scene_.findVectors(id) != nullptr) replaceWithLast(scene_.vectors, id, [&] { restoreVectors(layer); });
}

}  // namespace geodrape::scene
