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

namespace geodrape {

struct LayerCrs;

/// A sentence for the user.
struct Notice {
    LogLevel level = LogLevel::Info;
    std::string text;
};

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

struct SortedPaths {
    std::vector<std::string> maps;
    std::vector<std::string> terrains;
    std::vector<std::string> vectors;
    std::vector<std::string> models;
};

/// Looks into each file, briefly.
SortedPaths sortPaths(const std::vector<std::string>& paths, Network& network);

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
    std::vector<std::shared_ptr<const LayerCrs>> crs;

    bool operator==(const SiteLayer&) const = default;
};

/// Opens files and maps on other threads, and puts them into the scene when the main thread asks.
/// What fails or is cancelled leaves the scene as it was.
class Loader {
public:
    using ModelMaker = std::function<Model(const OpenContext&)>;

    Loader(Scene& scene, Services& services);
    ~Loader();
    Loader(const Loader&) = delete;
    Loader& operator=(const Loader&) = delete;

    /// Meshes, clouds, maps, elevation and vectors, in any mix.
    void openPaths(const std::vector<std::string>& paths);
    void openModels(const std::vector<ModelRequest>& requests, const LoadOptions& options);
    void makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options);
    /// The camera stays where it is.
    void openDemo(bool withMap, LoadOptions options);
    /// On top of the maps so far.
    void openMap(const std::string& source, MapFraming framing = MapFraming::Stay);
    void addMap(std::string source, std::unique_ptr<TileFeed> feed);
    /// With `frame`, the camera goes there if the user has not moved it since.
    void openTerrain(const std::string& source, bool frame = false);
    /// On top of the vectors so far. `fallbackCrs` is as `--crs`.
    void openVectors(const std::string& source, bool frame = false, const std::string& fallbackCrs = {});
    /// Of the paths and sources that are about to be opened, the first with a coordinate system will set the site's.
    void reserveOrder(const std::vector<std::string>& paths) { order_.reserve(paths); }
    /// In the order in which they were asked for.
    std::vector<SiteLayer> siteLayers() const;
    /// Places an open file anew.
    void place(LayerId file, const PlacingOptions& placing);

    /// Replaces all in the scene, and starts opening the project's files and layers. With `keepsMissing`, one that
    /// cannot be opened is no failure, and stays in the project.
    void restore(const Project& project, bool keepsMissing);
    /// The scene, with what is missing or has yet to open.
    Project project() const;
    std::vector<MissingInput> missing() const;
    /// Opens it from a new place, as Relocation understands `chosen`, and with it the others that moved along.
    void locate(LayerId missing, const std::string& chosen);
    void forget(LayerId missing);

    /// Applies what has finished.
    void update();
    /// Updates until the files have opened, and then for at most so long until the sources have. A failure ends it.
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
    /// On the task's thread. If the work throws, the main thread undoes it and says why.
    bool attempt(Task& task, const std::function<void()>& work);
    void runSteps(Task& task);
    void undo(const Task& task);
    void report(const std::exception_ptr& failure);
    static std::string nameForMany(const std::string& first, size_t count);

    void makeEach(Task& task, const std::vector<ModelMaker>& makers, const LoadOptions& options);
    OpenContext contextFor(Task& task);
    FileLayer* previewOf(const Task& task);
    void show(Task& task, const Model& model, bool growing, const LoadOptions& options);
    void showPlaced(LayerId file, const Model& model);
    void dropPreview(const Task& task);
    void suitGlobeToFiles();

    /// Once the layers have changed, finds their site, and places again those that it moves. So the result does not
    /// depend on which layer was the first to finish opening.
    void updateSite();
    /// Places a layer by way of a site, on the task's thread, and returns the step that puts it into the scene.
    using Replacer = std::function<std::function<void()>(const std::shared_ptr<const Site>&, Progress&)>;
    Replacer replacerOf(LayerId id);
    /// For a project whose layers have just been added.
    void restoreSite(const Project& project);
    /// Gives each layer that has opened the place that the project's site has kept for it.
    void matchStoredSite();
    void tellOfMove(const SiteLayer& layer, double moveM);

    /// Runs on a thread of its own, and returns the step that fills the layer.
    using SourceOpener = std::function<std::function<void()>(Progress&)>;
    /// Tries again for as long as the network is at fault.
    void startSource(LayerId id, const std::string& source, SourceOpener open);
    bool hasRoomForMap(const std::string& source);

    void restoreMap(const ProjectLayer& layer);
    void restoreTerrain(const ProjectLayer& layer);
    void restoreVectors(const ProjectLayer& layer);
    /// For the layer that was added last.
    void markRestored(const ProjectLayer& layer);
    void dressAsAsked(LayerId id);
    void reopenSource(LayerId id, const std::string& location);
    void openAwaited(const std::vector<LayerId>& ids, bool frame);
    void showAwaited(Task& task, LayerId id, const Model& model, bool growing, bool frame);
    /// For the task's source, or the next of its files.
    void keepAsMissing(Task& task, const std::string& problem);

    Scene& scene_;
    Services& services_;
    std::list<Task> tasks_;
    std::vector<Notice> notices_;
    std::exception_ptr failure_;
    LayerId lastId_ = 0;
    bool hidGlobe_ = false;
    /// How each source was asked for.
    std::map<LayerId, ProjectLayer> asked_;
    /// The project's files that are not open yet, or are missing.
    std::map<LayerId, ProjectFile> awaited_;
    /// Why.
    std::map<LayerId, std::string> missing_;
    bool keepsMissing_ = false;

    OpeningOrder order_;
    /// Of the maps that are rasters.
    std::map<LayerId, std::shared_ptr<const RasterFacts>> mapRasters_;
    /// As Project::site.
    std::vector<ProjectSite> siteSetters_;
    /// Those of the project's whose layers have not opened, by their rank.
    std::map<int, ProjectSite> absentSetters_;
    /// What the site was last found for.
    std::vector<SiteLayer> fitted_;
    bool isSiteStale_ = false;
    /// Layers up to this one have been in their places, so measurements may have been drawn on them.
    LayerId settledId_ = 0;
};

}  // namespace geodrape
