#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>
#include <vector>

#include "base/log.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape {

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

struct LoadFailure {
    std::exception_ptr error;
    /// It was a map from a server, which a window can do without.
    bool remoteMap = false;
};

struct SortedPaths {
    std::vector<std::string> maps;
    std::vector<std::string> models;
};

/// Looks into each file, briefly.
SortedPaths sortPaths(const std::vector<std::string>& paths);

struct LoadStatus {
    std::string name;
    std::shared_ptr<Progress> progress;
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

    /// Meshes, clouds and maps, in any mix.
    void openPaths(const std::vector<std::string>& paths);
    void openModels(const std::vector<ModelRequest>& requests, const LoadOptions& options);
    void makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options);
    /// On top of the maps so far.
    void openMap(const std::string& source, MapFraming framing = MapFraming::Stay);
    void addMap(std::string source, std::unique_ptr<TileFeed> feed);
    /// Places an open file anew.
    void place(LayerId file, const PlacingOptions& placing);

    /// Applies what has finished.
    void update();
    /// Updates until all loads have ended, or one has failed.
    void wait();
    std::vector<Notice> takeNotices();
    void notify(LogLevel level, std::string_view text);
    std::vector<LoadStatus> running() const;
    /// The oldest that has not been taken. Each is a notice as well.
    std::optional<LoadFailure> takeFailure();

private:
    struct Task;

    /// `undo` runs on the main thread if the work fails or is cancelled.
    Task& start(std::string name, std::function<void(Task&)> work, std::function<void(Task&)> undo);
    void makeEach(Task& task, const std::vector<ModelMaker>& makers, const LoadOptions& options);
    void show(Task& task, const Model& model, bool growing, const LoadOptions& options);
    void showPlaced(LayerId file, const Model& model);
    OpenContext contextFor(Task& task);
    void dropPreview(Task& task);
    void finish(Task& task);
    bool hasRoomForMap(const std::string& source);

    Scene& scene_;
    Services& services_;
    std::list<Task> tasks_;
    std::vector<Notice> notices_;
    std::list<LoadFailure> failures_;
    LayerId lastId_ = 0;
};

}  // namespace geodrape
