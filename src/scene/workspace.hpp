#pragma once

#include "scene/loading/loader.hpp"
#include "scene/notices.hpp"
#include "scene/project/project_keeper.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// A scene together with its viewport, its loader, its project file and the services that they use.
struct Workspace {
    explicit Workspace(const net::NetworkOptions& options) : services(options) {}
    /// A load that waits for a server must not hold up the end of the program.
    ~Workspace() { services.network.shutDown(); }

    Services services;
    Scene scene;
    Viewport viewport;
    Notices notices;
    Loader loader{scene, viewport, services, notices};
    ProjectKeeper project{scene, loader.projects(), notices, services.wake()};
};

}  // namespace geodrape::scene
