#include "app/project_options.hpp"

#include <algorithm>

#include "app/startup.hpp"
#include "models/place/saved_placement.hpp"
#include "scene/camera/view_modes.hpp"
#include "scene/inputs.hpp"
#include "scene/project/project_file.hpp"

namespace geodrape::app {
namespace {

void applyPlacing(models::PlacingOptions& placing, const models::PlacingOptions& given) {
    if (!given.crs.empty() || given.origin || given.bounds) {
        placing.crs = given.crs;
        placing.origin = given.origin;
        placing.bounds = given.bounds;
        placing.hand.reset();
    }
    placing = models::withAxesOf(placing, given);
}

void applyView(scene::ProjectView& view, const Options& options) {
    if (options.camera) {
        view.camera = options.camera;
        view.camera->eye.heightM /= options.appearance.relief.exaggeration;
    } else if (view.camera && view.mode != scene::ViewMode::Flat) {
        view.camera->fovDeg = options.fovDeg;
    } else if (view.camera && options.viewMode != scene::ViewMode::Flat) {
        view.camera = scene::Pose::of(*view.camera, {}, {}).in(options.viewMode, options.fovDeg).camera();
    }
    view.mode = options.viewMode;
    view.usualFovDeg = options.fovDeg;
}

void applyOptions(scene::Project& project, const Options& options) {
    project.appearance = options.appearance;
    applyView(project.view, options);
    for (scene::ProjectFile& file : project.files) {
        if (options.colouring) file.colouring = options.colouring;
        // With other files on the command line, the placing options are theirs.
        if (!options.files.empty()) continue;
        applyPlacing(file.placing, options.placing);
        if (!options.columns.empty()) file.columns = options.columns;
    }
    const bool isWindow = options.command == Command::Window;
    const auto replace = [&](std::vector<scene::ProjectLayer>& layers, bool isReplaced) {
        // Hidden and not dropped, so that saving loses nothing.
        for (scene::ProjectLayer& layer : layers) layer.visible &= !isReplaced;
        if (!isWindow) std::erase_if(layers, [](const scene::ProjectLayer& layer) { return !layer.visible; });
    };
    const bool isQuery = options.command == Command::Query;
    replace(project.maps, isQuery || !options.maps.empty());
    replace(project.terrains, !options.terrains.empty());
    replace(project.vectors, isQuery || !options.vectors.empty());
    if (!isWindow) std::erase_if(project.files, [](const scene::ProjectFile& file) { return !file.visible; });
}

std::vector<std::string> projectInputs(const scene::Project& project) {
    std::vector<std::string> all;
    for (const scene::ProjectFile& file : project.files) all.insert(all.end(), file.paths.begin(), file.paths.end());
    for (const auto* layers : {&project.maps, &project.terrains, &project.vectors})
        std::ranges::transform(*layers, std::back_inserter(all), &scene::ProjectLayer::location);
    return all;
}

}  // namespace

Options parseWithProject(const std::vector<std::string>& words) {
    Options given = parseCommandLine(words);
    const auto path = std::ranges::find_if(given.files, scene::looksLikeProject);
    if (path == given.files.end()) return given;
    if (given.command == Command::Build)
        throw UsageError(*path + ": a project opens in the window, and under render, query and info");
    if (std::ranges::count_if(given.files, scene::looksLikeProject) > 1)
        throw UsageError("only one project opens at a time");
    scene::Project project = scene::readProject(*path, scene::KeyRing(given.keysFolder));
    scene::refuseToOverwrite(given.outputPath, {*path});
    scene::refuseToOverwrite(given.outputPath, projectInputs(project));

    // Over the project's values, the options change only what they name.
    Options options = parseCommandLine(
        words, {.fovDeg = project.view.usualFovDeg, .viewMode = project.view.mode, .appearance = project.appearance});
    std::erase(options.files, *path);
    applyOptions(project, options);
    options.projectPath = *path;
    options.project = std::make_shared<const scene::Project>(std::move(project));
    return options;
}

}  // namespace geodrape::app
