#pragma once

#include <string>
#include <vector>

#include "scene/loading/file_opener.hpp"
#include "scene/loading/file_presenter.hpp"
#include "scene/loading/load_context.hpp"
#include "scene/loading/load_queue.hpp"
#include "scene/loading/project_opener.hpp"
#include "scene/loading/site_aligner.hpp"
#include "scene/loading/source_loads.hpp"
#include "scene/loading/source_opener.hpp"

namespace geodrape::scene {

/// Owns the openers of one scene and their queue, sends each input to the opener of its kind, and drives the queue.
class Loader {
public:
    Loader(Scene& scene, Viewport& viewport, Services& services, Notices& notices)
        : queue_(notices, services.wake()), context_{scene, viewport, services, notices, queue_, ids_, order_} {}
    /// The loads' threads use the openers, so they must end first.
    ~Loader() { queue_.shutDown(); }
    Loader(const Loader&) = delete;
    Loader& operator=(const Loader&) = delete;

    /// Opens any mix of meshes, clouds, maps, elevation and vectors.
    void openPaths(const std::vector<std::string>& paths);
    /// Opens the generated demo, without moving the camera.
    void openDemo(bool withMap, LoadOptions options);

    /// Applies finished work to the scene. Call it on the main thread.
    void update();
    /// Calls update() until the files have opened, and then for at most `sourceSeconds` until the other sources have.
    /// It returns early on a failure.
    void wait(double sourceSeconds = 60);

    const LoadQueue& queue() const { return queue_; }
    FileOpener& files() { return files_; }
    SourceOpener& sources() { return sources_; }
    SiteAligner& site() { return site_; }
    ProjectOpener& projects() { return projects_; }

private:
    LoadQueue queue_;
    LayerIds ids_;
    OpeningOrder order_;
    LoadContext context_;
    FilePresenter presenter_{context_};
    FileOpener files_{context_, presenter_};
    SourceLoads sourceLoads_{context_};
    SourceOpener sources_{context_, sourceLoads_};
    SiteAligner site_{context_, files_, sources_};
    ProjectOpener projects_{context_, presenter_, sourceLoads_, sources_, site_};
};

}  // namespace geodrape::scene
