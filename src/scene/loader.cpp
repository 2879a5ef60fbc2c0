#include "scene/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <thread>
#include <utility>

#include "base/text.hpp"
#include "net/url.hpp"
#include "scene/framing.hpp"

namespace geodrape {
namespace {

std::vector<Loader::ModelMaker> makersFor(const std::vector<ModelRequest>& requests) {
    std::vector<Loader::ModelMaker> makers;
    makers.reserve(requests.size());
    for (const ModelRequest& request : requests) {
        makers.emplace_back([request](const OpenContext& context) { return openModel(request, context); });
    }
    return makers;
}

std::string nameForMany(const std::string& first, size_t count) {
    return count == 1 ? first : fmt::format("{} and {} more", first, count - 1);
}

}  // namespace

SortedPaths sortPaths(const std::vector<std::string>& paths) {
    SortedPaths sorted;
    for (const std::string& path : paths) (looksLikeMap(path) ? sorted.maps : sorted.models).push_back(path);
    return sorted;
}

struct Loader::Task {
    std::string name;
    std::shared_ptr<Progress> progress = std::make_shared<Progress>();
    std::function<void(Task&)> undo;
    Wake wake;

    // Main thread only.
    bool remoteMap = false;
    bool ended = false;
    std::exception_ptr failure;
    std::vector<LayerId> layers;
    /// The scene before the preview that shows now.
    Camera cameraBefore;
    bool globeBefore = true;
    /// Where this task last put the camera. Once the user has moved on, it is left alone.
    std::optional<Camera> framed;

    std::mutex mutex;
    std::vector<std::function<void()>> posted;
    std::jthread thread;

    /// Has the main thread run a step.
    void post(std::function<void()> step) {
        {
            const std::scoped_lock lock(mutex);
            posted.push_back(std::move(step));
        }
        wake();
    }
};

Loader::Loader(Scene& scene, Services& services) : scene_(scene), services_(services) {}

Loader::~Loader() {
    for (Task& task : tasks_) task.progress->cancel();
}

Loader::Task& Loader::start(std::string name, std::function<void(Task&)> work, std::function<void(Task&)> undo) {
    Task& task = tasks_.emplace_back();
    task.name = std::move(name);
    task.undo = std::move(undo);
    task.wake = services_.wake();
    task.thread = std::jthread([&task, work = std::move(work)] {
        std::exception_ptr failure;
        try {
            work(task);
        } catch (const std::bad_alloc&) {
            failure = std::make_exception_ptr(InputError(task.name, "there is not enough memory to open it"));
        } catch (...) {
            failure = std::current_exception();
        }
        task.post([&task, failure] {
            task.ended = true;
            task.failure = failure;
        });
    });
    return task;
}

void Loader::openPaths(const std::vector<std::string>& paths) {
    if (paths.empty()) return;
    const auto work = [this, paths](Task& task) {
        const auto [maps, models] = sortPaths(paths);
        for (const std::string& map : maps) {
            task.post([this, map, alone = models.empty()] {
                openMap(map, alone && scene_.files.empty() ? MapFraming::Close : MapFraming::Stay);
            });
        }
        if (!models.empty()) makeEach(task, makersFor(planModels(models, {}, {})), {});
    };
    start(nameForMany(std::filesystem::path(withoutSecrets(paths.front())).filename(), paths.size()), work,
          [this](Task& task) { dropPreview(task); });
}

void Loader::openModels(const std::vector<ModelRequest>& requests, const LoadOptions& options) {
    if (!requests.empty())
        makeModels(nameForMany(requests.front().name, requests.size()), makersFor(requests), options);
}

void Loader::makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options) {
    start(
        std::move(name), [this, makers = std::move(makers), options](Task& task) { makeEach(task, makers, options); },
        [this](Task& task) { dropPreview(task); });
}

void Loader::makeEach(Task& task, const std::vector<ModelMaker>& makers, const LoadOptions& options) {
    const auto deliver = [&](const Model& model, bool growing) {
        task.post([this, &task, model, growing, options] { show(task, model, growing, options); });
    };
    OpenContext context = contextFor(task);
    if (options.preview) context.onPreview = [&](const Model& model) { deliver(model, true); };
    for (const ModelMaker& make : makers) deliver(make(context), false);
}

void Loader::show(Task& task, const Model& model, bool growing, const LoadOptions& options) {
    FileLayer* layer = task.layers.empty() ? nullptr : scene_.findFile(task.layers.back());
    if (layer == nullptr || !layer->growing) {
        task.cameraBefore = scene_.camera;
        task.globeBefore = scene_.appearance.globe;
        // A file with no place would stand in the Gulf of Guinea, which says nothing true about it.
        if (!model.placement.known && scene_.files.empty()) scene_.appearance.globe = false;
        layer = &scene_.files.emplace_back(FileLayer{++lastId_, model, defaultStyle(model)});
        layer->style.colouring = options.colouring.value_or(layer->style.colouring);
        task.layers.push_back(layer->id);
    }
    layer->model = model;
    layer->growing = growing;

    if (options.frame && (!task.framed || *task.framed == scene_.camera)) {
        std::vector<OrientedBox> boxes;
        for (const LayerId id : task.layers) {
            if (const FileLayer* file = scene_.findFile(id)) boxes.push_back(file->model.placement.core);
        }
        task.framed = scene_.camera = frameBoxes(boxes, scene_);
    }
    if (growing) return;
    for (const auto* warnings : {&model.facts.warnings, &model.placement.warnings}) {
        for (const std::string& warning : *warnings) notify(LogLevel::Warning, model.request.name + ": " + warning);
    }
    if (options.colouring && !canWear(model.facts, options.colouring->paint) && options.colouring->mapShare < 1) {
        notify(LogLevel::Warning, model.request.name + ": It has no values for that colouring, so it shows heights.");
    }
}

void Loader::dropPreview(Task& task) {
    const FileLayer* layer = task.layers.empty() ? nullptr : scene_.findFile(task.layers.back());
    if (layer == nullptr || !layer->growing) return;
    scene_.files.erase(scene_.files.begin() + (layer - scene_.files.data()));
    scene_.appearance.globe = task.globeBefore;
    if (task.framed == scene_.camera) scene_.camera = task.cameraBefore;
}

bool Loader::hasRoomForMap(const std::string& source) {
    if (scene_.maps.size() < maxMapLayers) return true;
    const InputError error(withoutSecrets(source), fmt::format("no more than {} maps can be stacked", maxMapLayers));
    notify(LogLevel::Error, error.what());
    failures_.push_back({std::make_exception_ptr(error)});
    return false;
}

void Loader::openMap(const std::string& source, MapFraming framing) {
    if (!hasRoomForMap(source)) return;
    // The layer takes its place in the stack now, whenever it is ready.
    const LayerId id = scene_.maps.emplace_back(MapLayer{++lastId_, source}).id;
    const auto work = [this, source, id, framing, before = scene_.camera](Task& task) {
        OpenedMap opened = geodrape::openMap(source, services_.feedContext());
        task.progress->throwIfCancelled();
        task.post([=, this, feed = std::shared_ptr(std::move(opened.feed)), opacity = opened.opacity] {
            MapLayer* layer = scene_.findMap(id);
            if (layer == nullptr) return;
            layer->feed = feed;
            layer->opacity = opacity;
            const GeoBox bounds = feed->info().focus.value_or(feed->info().bounds);
            if (framing == MapFraming::Stay || scene_.camera != before || bounds.widthDeg() > 180) return;
            scene_.camera = frameGround(bounds, scene_);
            if (framing == MapFraming::FromOrbit) scene_.camera = frameEarth(scene_.camera.eye, scene_);
        });
    };
    const auto undo = [this, id](Task&) {
        std::erase_if(scene_.maps, [id](const MapLayer& map) { return map.id == id; });
    };
    start(withoutSecrets(source), work, undo).remoteMap = isUrl(source);
}

void Loader::addMap(std::string source, std::unique_ptr<TileFeed> feed) {
    if (hasRoomForMap(source)) scene_.maps.push_back({++lastId_, std::move(source), std::move(feed)});
}

void Loader::place(LayerId file, const PlacingOptions& placing) {
    const FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    const auto work = [this, file, before = layer->model, placing](Task& task) {
        Model model = withPlacing(before, placing);
        if (needsReopening(model)) model.tree = openModel(model.request, contextFor(task)).tree;
        task.post([this, file, model] { showPlaced(file, model); });
    };
    start(layer->model.request.name, work, [](Task&) {});
}

void Loader::showPlaced(LayerId file, const Model& model) {
    FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    if (model.placement.known != layer->model.placement.known) {
        scene_.appearance.globe = model.placement.known || scene_.files.size() > 1;
        layer->style.colouring.mapShare = defaultStyle(model).colouring.mapShare;
    }
    layer->model = model;
    const View view = scene_.view();
    const OrientedBox& core = model.placement.core;
    const bool isSpeck = core.distanceTo(view.eye()) > 100 * core.reach(view.axes()[0]);
    if (isSpeck || !view.sees(core)) scene_.camera = frameBoxes({&core, 1}, scene_);
}

OpenContext Loader::contextFor(Task& task) {
    return {services_.cacheDir, *task.progress,
            [this](const std::string& url) { return services_.network.openUrl(url); }};
}

void Loader::update() {
    for (auto task = tasks_.begin(); task != tasks_.end();) {
        std::vector<std::function<void()>> steps;
        {
            const std::scoped_lock lock(task->mutex);
            steps.swap(task->posted);
        }
        for (const auto& step : steps) step();
        if (task->ended) finish(*task);
        task = task->ended ? tasks_.erase(task) : std::next(task);
    }
    for (const std::string& text : services_.network.takeNotices()) notify(LogLevel::Warning, text);
}

void Loader::wait() {
    for (update(); !tasks_.empty() && failures_.empty(); update()) services_.signal.wait(1);
}

void Loader::finish(Task& task) {
    if (!task.failure) return;
    task.undo(task);
    try {
        std::rethrow_exception(task.failure);
    } catch (const Cancelled&) {
        notify(LogLevel::Info, task.name + ": cancelled");
    } catch (const std::exception& error) {
        notify(LogLevel::Error, error.what());
        failures_.push_back({task.failure, task.remoteMap});
    }
}

void Loader::notify(LogLevel level, std::string_view text) {
    notices_.push_back({level, printable(text)});
}

std::vector<Notice> Loader::takeNotices() {
    return std::exchange(notices_, {});
}

std::vector<LoadStatus> Loader::running() const {
    std::vector<LoadStatus> all;
    all.reserve(tasks_.size());
    for (const Task& task : tasks_) all.push_back({task.name, task.progress});
    return all;
}

std::optional<LoadFailure> Loader::takeFailure() {
    if (failures_.empty()) return std::nullopt;
    LoadFailure oldest = std::move(failures_.front());
    failures_.pop_front();
    return oldest;
}

}  // namespace geodrape
