#pragma once

#include <functional>
#include <list>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "base/log.hpp"
#include "scene/loading/opening_order.hpp"
#include "scene/project/project.hpp"
#include "scene/services.hpp"

namespace geodrape::geo {
struct LayerCrs;
}  // namespace geodrape::geo

namespace geodrape::scene {

/// A message for the user.
struct Notice {
    LogLevel level = LogLevel::Info;
    std::string text;
};

/// How meshes and clouds are presented as they open.
struct LoadOptions {
    /// Empty for each file's default.
    std::optional<Colouring> colouring;
    /// Whether the camera goes to what was opened.
    bool frame = true;
    /// Whether a cloud shows while it is still being read.
    bool preview = true;
};

/// Where the camera goes when a map has opened, if the user has not moved it since.
enum class MapFraming { Stay, FromOrbit, Close };

/// Input paths, grouped by the kind of layer that each opens as. Models are meshes and clouds.
struct SortedPaths {
    std::vector<std::string> maps;
    std::vector<std::string> terrains;
    std::vector<std::string> vectors;
    std::vector<std::string> models;
};

/// Classifies the paths. It may read the headers of files.
SortedPaths sortPaths(const std::vector<std::string>& paths, net::Network& network);

/// A load that is in progress.
struct LoadStatus {
    std::string name;
    std::shared_ptr<Progress> progress;
};

/// A file or a layer of a project that could not be opened.
struct MissingInput {
    LayerId id = 0;
    std::string name;
    std::string problem;
};

/// An open layer of any kind that has a coordinate system of its own.
struct SiteLayer {
    LayerId id = 0;
    std::string name;
    std::vector<std::shared_ptr<const geo::LayerCrs>> crs;

    bool operator==(const SiteLayer&) const = default;
};

/// Opens files and maps on other threads, and puts them into the scene when the main thread asks.
/// What fails or is cancelled leaves the scene as it was.
class Loader {
public:
    using ModelMaker = std::function<models::Model(const models::OpenContext&)>;

    Loader(Scene& scene, Services& services);
    ~Loader();
    Loader(const Loader&) = delete;
    Loader& operator=(const Loader&) = delete;

    /// Opens any mix of meshes, clouds, maps, elevation and vectors.
    void openPaths(const std::vector<std::string>& paths);
    void openModels(const std::vector<models::ModelRequest>& requests, const LoadOptions& options);
    void makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options);
    /// Opens the generated demo, without moving the camera.
    void openDemo(bool withMap, LoadOptions options);
    /// Adds a map on top of the existing ones.
    void openMap(const std::string& source, MapFraming framing = MapFraming::Stay);
    void addMap(std::string source, std::unique_ptr<tiles::MapTileSource> tileSource);
    /// With `frame`, the camera goes there if the user has not moved it since.
    void openTerrain(const std::string& source, bool frame = false);
    /// Adds a vector layer on top of the existing ones. `fallbackCrs` applies if the source names no CRS.
    void openVectors(const std::string& source, bool frame = false, const std::string& fallbackCrs = {});
    /// Fixes the order of inputs that are about to be opened. The first one with a CRS will set the site's datum.
    void reserveOrder(const std::vector<std::string>& paths) { order_.reserve(paths); }
    /// The layers that have a CRS, in the order in which the user named them.
    std::vector<SiteLayer> siteLayers() const;
    /// Georeferences an open file again, with other options.
    void place(LayerId file, const models::PlacingOptions& placing);

    /// Replaces the whole scene, and starts opening the project's files and layers. With `keepsMissing`, an input that
    /// cannot be opened is not an error, and stays in the project.
    void restore(const Project& project, bool keepsMissing);
    /// The scene as a project, including inputs that are missing or still opening.
    Project project() const;
    std::vector<MissingInput> missing() const;
    /// Reopens a missing input from the place that the user has chosen (see Relocation), along with others that moved
    /// with it.
    void locate(LayerId missing, const std::string& chosen);
    /// Removes a missing input from the project.
    void forget(LayerId missing);

    /// Applies finished work to the scene. Call it on the main thread.
    void update();
    /// Calls update() until the files have opened, and then for at most `mapSeconds` until the other sources have. It
    /// returns early on a failure.
    void wait(double mapSeconds = 60);
    std::vector<Notice> takeNotices();
    void notify(LogLevel level, std::string_view text);
    Wake wake() { return services_.wake(); }
    std::vector<LoadStatus> running() const;
    /// The first failure since the last call, as it was thrown, or null. Each is a notice as well.
    std::exception_ptr takeFailure();

private:
    struct Task;
    using Work = std::function<void(Task&, const std::stop_token&)>;

    Task& start(std::string name, Work work);
    /// Runs `work` on the task's thread. If it throws, the main thread rolls the task back and reports the error.
    bool attempt(Task& task, const std::function<void()>& work);
    void runSteps(Task& task);
    void undo(const Task& task);
    void report(const std::exception_ptr& failure);
    static std::string nameForMany(const std::string& first, size_t count);

    void makeEach(Task& task, const std::vector<ModelMaker>& makers, const LoadOptions& options);
    models::OpenContext contextFor(Task& task);
    FileLayer* previewOf(const Task& task);
    void show(Task& task, const models::Model& model, bool isPreview, const LoadOptions& options);
    void showPlaced(LayerId file, const models::Model& model);
    void dropPreview(const Task& task);
    void updateGlobeVisibility();

    /// After the layers have changed, finds the site's datum and georeferences again the layers that it moves. The
    /// result is thus independent of which layer finished opening first.
    void updateSite();
    /// Georeferences a layer through a site's datum, on the task's thread, and returns the step that puts it into the
    /// scene.
    using Replacer = std::function<std::function<void()>(const std::shared_ptr<const geo::Site>&, Progress&)>;
    Replacer replacerOf(LayerId id);
    /// Restores the site and the order of the layers, once a project's layers have been added.
    void restoreSite(const Project& project);
    /// Gives each layer that has opened the rank that its CRS has in the project's stored site.
    void matchStoredSite();
    void tellOfMove(const SiteLayer& layer, double moveM);

    /// Runs on a thread of its own, and returns the step that fills the layer.
    using SourceOpener = std::function<std::function<void()>(Progress&)>;
    /// Opens a source on a new task, and retries with back-off for as long as the failure is a network error.
    void startSource(LayerId id, const std::string& source, SourceOpener open);
    bool canAddMap(const std::string& source);

    void restoreMap(const ProjectLayer& layer);
    void restoreTerrain(const ProjectLayer& layer);
    void restoreVectors(const ProjectLayer& layer);
    /// Records that the layer that was added last comes from this project layer.
    void markRestored(const ProjectLayer& layer);
    void applyRequestedSettings(LayerId id);
    void reopenSource(LayerId id, const std::string& location);
    void openAwaited(const std::vector<LayerId>& ids, bool frame);
    void showAwaited(Task& task, LayerId id, const models::Model& model, bool isPreview, bool frame);
    /// Marks the task's source, or else its next file, as missing.
    void keepAsMissing(Task& task, const std::string& problem);

    Scene& scene_;
    Services& services_;
    std::list<Task> tasks_;
    std::vector<Notice> notices_;
    std::exception_ptr failure_;
    LayerId lastId_ = 0;
    bool hidGlobe_ = false;
    /// The location and the settings with which each source was requested.
    std::map<LayerId, ProjectLayer> asked_;
    /// The project's files that are not open yet, or are missing.
    std::map<LayerId, ProjectFile> awaited_;
    /// Why each missing layer failed to open.
    std::map<LayerId, std::string> missing_;
    bool keepsMissing_ = false;

    OpeningOrder order_;
    /// The metadata of the maps that come from raster files.
    std::map<LayerId, std::shared_ptr<const tiles::RasterFacts>> mapRasters_;
    /// The coordinate systems that define the site; see Project::site.
    std::vector<ProjectSite> siteSetters_;
    /// The entries of the project's stored site whose layers have not opened, by rank.
    std::map<int, ProjectSite> absentSetters_;
    /// The layers for which the site was last computed.
    std::vector<SiteLayer> fitted_;
    bool isSiteStale_ = false;
    /// Layers up to this id have reached their final position, so measurements may have been drawn on them.
    LayerId settledId_ = 0;
};

}  // namespace geodrape::scene
