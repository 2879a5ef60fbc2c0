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

/// `Incomplete` means that a result was written, but without some of its data.
enum ExitStatus : int { Done = 0, BadInput = 1, WrongUsage = 2, Incomplete = 3 };

/// The options of `geodrape query`.
struct QueryOptions {
    /// The kind of query, such as "height" or "volume".
    std::string what;
    /// The CRS of the places, from `--in`. Empty for WGS84 degrees and metres over the sea.
    std::string inCrs;
    /// The places of `--at`, `--from` and `--to`, easting or longitude first. A height that is not given is NaN.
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
    /// The column order of a text file of points, from `--columns`.
    std::string columns;

    /// The starting camera. Its field of view is `fovDeg`, and its height includes the vertical exaggeration.
    std::optional<geo::Camera> camera;
    double fovDeg = 45;
    scene::ViewMode viewMode = scene::ViewMode::Free;
    std::optional<glm::ivec2> sizePx;
    std::optional<scene::Colouring> colouring;
    scene::Appearance appearance;

    std::filesystem::path cacheDir;
    std::filesystem::path settingsPath;
    /// Where the API keys of projects are kept; see scene::KeyRing.
    std::filesystem::path keysFolder;
    std::filesystem::path autosaveFolder;
    bool offline = false;
    std::optional<int> memoryMb;

    std::filesystem::path outputPath;
    /// Where `--stats` writes its timings.
    std::filesystem::path statsPath;
    /// How long to wait for tiles.
    double timeoutSeconds = 60;
    /// How many frames to draw and time, from `--frames`.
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
