#include "app/startup.hpp"

#include <algorithm>
#include <cstdio>

#include "base/platform/system_error.hpp"
#include "demo/demo.hpp"
#include "scene/camera/framing.hpp"
#include "scene/loading/sorted_paths.hpp"

namespace geodrape::app {
namespace {

std::vector<std::string> mapStack(const Options& options) {
    if (options.command == Command::Query || (options.project && options.maps.empty())) return {};
    if (options.maps.empty())
        return options.demo ? std::vector<std::string>{"builtin"} : std::vector<std::string>{"builtin", "osm"};
    std::vector<std::string> stack = options.maps;
    const bool noneNamed = std::erase(stack, "none") > 0;
    const bool builtinNamed =
        std::ranges::any_of(stack, [](const std::string& map) { return map.starts_with("builtin"); });
    // Like the sky, the picture of the Earth is scenery: the globe is not blank where the named maps end or fail.
    if (!noneNamed && !builtinNamed && !options.appearance.flat) stack.insert(stack.begin(), "builtin");
    return stack;
}

std::vector<std::string> terrainStack(const Options& options) {
    std::vector<std::string> stack = options.terrains;
    // The demo sends no request, and stands in the sea.
    if (stack.empty() && !options.demo && !options.project && options.appearance.globe) stack.emplace_back("world");
    std::erase(stack, "none");
    return stack;
}

void beginDemo(scene::Workspace& workspace, const Options& options, const scene::LoadOptions& loading) {
    if (!options.camera) workspace.scene.camera = demo::demoCamera(options.fovDeg);
    workspace.loader.openDemo(options.maps.empty(), loading);
}

}  // namespace

net::NetworkOptions networkOptionsFor(const Options& options, const scene::Settings& settings) {
    return {options.cacheDir, options.offline, static_cast<uint64_t>(settings.cache.diskMb) << 20U,
            settings.cache.connections};
}

scene::Settings storedSettings(const Options& options) {
    try {
        return scene::loadSettings(options.settingsPath);
    } catch (const InputError& error) {
        log(LogLevel::Warning, error.what());
        return {};
    }
}

scene::Project emptyProject(const Options& options) {
    const Options bare{.demo = options.demo, .maps = options.maps, .terrains = options.terrains};
    scene::Project empty;
    std::ranges::transform(mapStack(bare), std::back_inserter(empty.maps), scene::ProjectLayer::of);
    std::ranges::transform(terrainStack(bare), std::back_inserter(empty.terrains), scene::ProjectLayer::of);
    return empty;
}

void waitForLoads(scene::Workspace& workspace, double sourceSeconds) {
    workspace.loader.wait(sourceSeconds);
    if (const auto failure = workspace.notices.takeFailure()) std::rethrow_exception(failure);
    for (const scene::Notice& notice : workspace.notices.take()) log(notice.level, notice.text);
}

void printAnswer(const std::string& text) {
    if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
        throw InputError("standard output", lastSystemError());
}

void beginScene(scene::Workspace& workspace, const Options& options) {
    scene::Scene& scene = workspace.scene;
    scene::Viewport& viewport = workspace.viewport;
    scene.appearance = options.appearance;
    viewport.sizePx = options.sizePx.value_or(viewport.sizePx);
    scene.settings.cache.memoryMb = options.memoryMb.value_or(scene.settings.cache.memoryMb);
    scene.camera.fovDeg = scene.usualFovDeg = options.fovDeg;
    scene.viewMode = options.viewMode;
    scene.camera = options.camera.value_or(scene::frameBoxes({}, scene, viewport));
    if (options.project) workspace.loader.projects().restore(*options.project, options.command == Command::Window);

    for (const auto* named : {&options.files, &options.terrains, &options.maps, &options.vectors})
        workspace.loader.site().reserveOrder(*named);
    const scene::SortedPaths paths = scene::sortPaths(options.files, workspace.services.network);
    const auto requests = paths.models.empty() ? std::vector<models::ModelRequest>()
                                               : models::planModels(paths.models, options.placing, options.columns);
    const scene::LoadOptions loading{options.colouring, !options.camera && !options.project,
                                     options.command == Command::Window};
    bool sourcesFrame = loading.frame && requests.empty() && !options.demo;
    std::vector<std::string> vectors = options.vectors;
    vectors.insert(vectors.end(), paths.vectors.begin(), paths.vectors.end());
    std::erase(vectors, "none");
    if (options.command == Command::Query) vectors.clear();
    // A raster that is given as a file is the subject, and vectors lie on it.
    const bool vectorsFrame = sourcesFrame && !vectors.empty() && paths.maps.empty() && paths.terrains.empty();
    for (const std::string& source : vectors)
        workspace.loader.sources().openVectors(source, vectorsFrame && &source == &vectors.back(), options.placing.crs);
    sourcesFrame &= !vectorsFrame;
    const bool hasHeightOptions = options.placing.zUnitM || options.placing.heights;
    if (!paths.terrains.empty() && (hasHeightOptions || (requests.empty() && !options.placing.crs.empty()))) {
        log(LogLevel::Warning, "--crs, --z-unit and --heights do not apply to " + paths.terrains.front() +
                                   "; add #crs=, #unit= or #heights= to its name");
    }
    std::vector<std::string> terrains = terrainStack(options);
    terrains.insert(terrains.end(), paths.terrains.begin(), paths.terrains.end());
    for (const std::string& source : terrains)
        workspace.loader.sources().openTerrain(source,
                                               sourcesFrame && paths.maps.empty() && &source == &terrains.back());
    const bool mapsFrame = sourcesFrame && (paths.terrains.empty() || !paths.maps.empty());
    const std::vector<std::string> stack = mapStack(options);
    for (const std::string& source : stack) {
        const bool isTop = paths.maps.empty() && &source == &stack.back();
        workspace.loader.sources().openMap(source,
                                           mapsFrame && isTop ? scene::MapFraming::FromOrbit : scene::MapFraming::Stay);
    }
    if (options.demo) beginDemo(workspace, options, loading);
    for (const std::string& path : paths.maps) {
        workspace.loader.sources().openMap(
            path, mapsFrame && &path == &paths.maps.back() ? scene::MapFraming::Close : scene::MapFraming::Stay);
    }
    workspace.loader.files().openModels(requests, loading);
}

}  // namespace geodrape::app
