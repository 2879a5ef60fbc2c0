#pragma once

#include "scene/loading/loader.hpp"
#include "scene/project/project_keeper.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape::scene {

/// A scene together with its loader, its project file and the services that they use.
struct Workspace {
    explicit Workspace(const net::NetworkOptions& options) : services(options), loader(scene, services) {}
    /// A load that waits for a server must not hold up the end of the program.
    ~Workspace() { services.network.shutDown(); }

    Services services;
    Scene scene;
    Loader loader;
    ProjectKeeper project{scene, loader};
};

}  // namespace geodrape::scene
