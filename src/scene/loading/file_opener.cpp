#include "scene/loading/file_opener.hpp"

#include <memory>
#include <utility>

#include "models/model_files.hpp"

namespace geodrape::scene {
namespace {

std::vector<FileOpener::ModelMaker> makersFor(const std::vector<models::ModelRequest>& requests) {
    std::vector<FileOpener::ModelMaker> makers;
    makers.reserve(requests.size());
    for (const models::ModelRequest& request : requests) {
        makers.emplace_back(
            [request](const models::OpenContext& context) { return models::openModel(request, context); });
    }
    return makers;
}

}  // namespace

models::OpenContext openContextFor(const LoadTask& task, Services& services) {
    return {services.cacheDir, *task.progress(),
            [&services](const std::string& url) { return services.network.openUrl(url); }};
}

void FileOpener::openModels(const std::vector<models::ModelRequest>& requests, const LoadOptions& options) {
    if (requests.empty()) return;
    makeModels(nameForMany(requests.front().name, requests.size()), makersFor(requests), options);
}

void FileOpener::makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options) {
    startBatch(std::move(name), [all = std::move(makers)](LoadTask&) { return all; }, options);
}

void FileOpener::openFound(std::string name, std::function<std::vector<std::string>(LoadTask&)> findPaths) {
    const auto findMakers = [find = std::move(findPaths)](LoadTask& task) {
        std::vector<std::string> paths = find(task);
        if (paths.size() > 1) {
            // A bad file among them does not keep the others from opening.
            std::erase_if(paths, [&](const std::string& path) {
                return !task.attempt([&] { models::planModels({path}, {}, {}); });
            });
        }
        return paths.empty() ? std::vector<ModelMaker>() : makersFor(models::planModels(paths, {}, {}));
    };
    startBatch(std::move(name), findMakers, {});
}

void FileOpener::startBatch(std::string name, std::function<std::vector<ModelMaker>(LoadTask&)> findMakers,
                            const LoadOptions& options) {
    const auto batch = std::make_shared<FileBatch>();
    const auto work = [this, batch, options, find = std::move(findMakers)](LoadTask& task, const std::stop_token&) {
        const auto deliver = [&](const models::Model& model, bool isPreview) {
            task.post([this, batch, model, isPreview, options] { presenter_.show(*batch, model, isPreview, options); });
        };
        models::OpenContext context = openContextFor(task, services_);
        if (options.preview) context.onPreview = [&](const models::Model& model) { deliver(model, true); };
        for (const ModelMaker& make : find(task)) task.attempt([&] { deliver(make(context), false); });
    };
    const auto rollBack = [this, batch] { presenter_.dropPreview(*batch); };
    const auto onFailure = [rollBack](const std::string&) {
        rollBack();
        return false;
    };
    queue_.start(std::move(name), work, {.onFailure = onFailure, .onCancel = rollBack});
}

void FileOpener::place(LayerId file, const models::PlacingOptions& placing) {
    const FileLayer* layer = scene_.findFile(file);
    if (layer == nullptr) return;
    const auto work = [this, file, before = layer->model, placing](LoadTask& task, const std::stop_token&) {
        models::Model model = models::withPlacing(before, placing);
        if (models::needsReopening(model))
            model.tree = models::openModel(model.request, openContextFor(task, services_)).tree;
        task.post([this, file, model] { presenter_.showPlaced(file, model); });
    };
    queue_.start(layer->model.request.name, work);
}

Realigner FileOpener::realignerOf(const FileLayer& file) {
    return
        [this, id = file.id, model = file.model](const std::shared_ptr<const geo::Site>& site, Progress&) -> LoadStep {
            return [this, id, placement = models::placementOf(model, site), hand = model.request.placing.hand] {
                models::Model& now = scene_.findFile(id)->model;
                const bool wasMoved = now.request.placing.hand != hand;
                now.placement = wasMoved ? models::withHand(placement, now.request.placing.hand) : placement;
            };
        };
}

}  // namespace geodrape::scene
