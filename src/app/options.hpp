#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "scene/scene.hpp"

namespace geodrape::scene {
struct Project;
}  // namespace geodrape::scene

namespace geodrape::app {

enum class Command { Window, Render, Info, Query, Build, Bench, PrintText };

enum ExitStatus : int { Done = 0, BadInput = 1, WrongUsage = 2, Incomplete = 3 };

/// The options of `geodrape query`.
struct QueryOptions {
    /// The kind of query, such as "height" or "volume".
    std::string what;
    /// The system of the places, as `--in` names it. Empty for WGS84 degrees and metres over the sea.
    std::string inCrs;
    /// The easting or longitude comes first. A height that is not given is NaN.
    std::vector<glm::dvec3> at;
    std::optional<glm::dvec3> from;
    std::optional<glm::dvec3> to;
    /// The vector file of `--outline`, and the attribute that names its polygons. Either may be empty.
    std::string outline;
    std::string nameField;
    std::optional<analysis::CloudSurface> surface;
    /// Holds the settings, such as the eye's height. Its kind and points are filled in later.
    analysis::Measurement measurement;
    bool feet = false;
};

/// The options of `geodrape build`. `query dem` uses `area` and `cellM` too.
struct BuildOptions {
    std::optional<geo::GeoBox> area;
    std::optional<int> maxZoom;
    std::optional<double> cellM;
};

/// The parsed command line.
struct Options {
    Command command = Command::Window;
    /// The help or the version, for Command::PrintText.
    std::string text;

    std::vector<std::string> files;
    /// The project that was among the files, with these options applied to it, or null. See parseWithProject().
    std::shared_ptr<const scene::Project> project;
    std::filesystem::path projectPath;
    bool demo = false;
    std::vector<std::string> maps;
    std::vector<std::string> terrains;
    std::vector<std::string> vectors;
    models::PlacingOptions placing;
    std::string columns;

    /// Its field of view is `fovDeg`, and its height is exaggerated.
    std::optional<geo::Camera> camera;
    double fovDeg = 45;
    scene::ViewMode viewMode = scene::ViewMode::Free;
    std::optional<glm::ivec2> sizePx;
    std::optional<scene::Colouring> colouring;
    scene::Appearance appearance;

    std::filesystem::path cacheDir;
    std::filesystem::path settingsPath;
    std::filesystem::path keysFolder;
    std::filesystem::path autosaveFolder;
    bool offline = false;
    std::optional<int> memoryMb;

    std::filesystem::path outputPath;
    std::filesystem::path statsPath;
    double timeoutSeconds = 60;
    int frames = 0;
    bool json = false;
    QueryOptions query;
    BuildOptions build;
    /// The benchmark flights to run. Empty for all.
    std::vector<std::string> flights;
};

/// `words` are the arguments after the program's name. Fields that they do not set keep their values from `options`.
/// Throws UsageError.
Options parseCommandLine(std::vector<std::string> words, Options options = {});

}  // namespace geodrape::app
