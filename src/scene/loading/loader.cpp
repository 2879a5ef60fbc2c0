#include "scene/loading/loader.hpp"

#include <algorithm>
#include <filesystem>

#include "base/clock.hpp"
#include "demo/demo.hpp"
#include "scene/loading/sorted_paths.hpp"

namespace geodrape::scene {

void Loader::openPaths(const std::vector<std::string>& paths) {
    if (paths.empty()) return;
    site_.reserveOrder(paths);
    const std::string first = std::filesystem::path(tiles::withoutSecrets(paths.front())).filename().string();
    files_.openFound(nameForMany(first, paths.size()), [this, paths](LoadTask& task) {
        const SortedPaths sorted = sortPaths(paths, context_.services.network);
        task.post([this, sorted] {
            // Meshes and clouds are the subject, so the camera goes to a source only where there are none.
            const bool frame = sorted.models.empty() && context_.scene.files.empty();
            for (const std::string& source : sorted.vectors) sources_.openVectors(source, frame);
            for (const std::string& source : sorted.terrains) sources_.openTerrain(source, frame);
            for (const std::string& source : sorted.maps)
                sources_.openMap(source, frame ? MapFraming::Close : MapFraming::Stay);
        });
        return sorted.models;
    });
}

void Loader::openDemo(bool withMap, LoadOptions options) {
    if (withMap) sources_.addDemoMap();
    options.frame = false;
    options.colouring = options.colouring.value_or(Colouring{.mapShare = 0.65F});
    files_.makeModels("The demo", {demo::makeDemoMesh, demo::makeDemoCloud}, options);
}

void Loader::update() {
    queue_.update();
    site_.update();
    for (const std::string& text : context_.services.network.takeNotices())
        context_.notices.post(LogLevel::Warning, text);
}

void Loader::wait(double sourceSeconds) {
    const auto isLoading = [this](bool withSources) {
        update();
        if (context_.notices.hasFailure()) return false;
        return withSources ? !queue_.running().empty() : queue_.isRunningWithoutTimeLimit();
    };
    WakeSignal& signal = context_.services.signal;
    while (isLoading(false)) signal.wait(1);
    const double deadlineS = nowSeconds() + sourceSeconds;
    while (isLoading(true) && nowSeconds() < deadlineS) signal.wait(std::min(deadlineS - nowSeconds(), 1.0));
}

}  // namespace geodrape::scene
