#pragma once

#include <functional>
#include <map>
#include <string>

#include "scene/loading/load_context.hpp"
#include "scene/project/project.hpp"

namespace geodrape::scene {

/// The common part of loading maps, elevation and vectors. It retries an unreachable server, removes a layer that
/// fails, and remembers how each layer was requested.
class SourceLoads {
public:
    /// Opens a source on the load's thread, and returns a main-thread callback that fills in its layer.
    using Opener = std::function<LoadStep(Progress&)>;
    using MissingHandler = std::function<void(LayerId, const std::string& problem)>;

    explicit SourceLoads(const LoadContext& context)
        : scene_(context.scene), queue_(context.queue), order_(context.order) {}

    /// Starts opening a layer that is in the scene already. It retries with back-off for as long as the failure is a
    /// network error. For `hasTimeLimit`, see LoadPolicy.
    void start(const SourceLayer& layer, Opener open, bool hasTimeLimit = true);
    /// Replaces a layer's request, whose settings apply once the layer has opened. With `onMissing`, a layer that fails
    /// to open stays in the scene, and the handler is called in place of reporting an error.
    void setRequest(LayerId id, const ProjectLayer& request, MissingHandler onMissing = {});
    /// The location and the settings with which a layer was requested. Null for one that was added ready-made.
    const ProjectLayer* requestOf(LayerId id) const;
    /// Call it when the scene is replaced, and its loads are abandoned.
    void reset() { requests_.clear(); }

private:
    struct Request {
        ProjectLayer layer;
        MissingHandler onMissing;
    };

    void applyRequestedSettings(LayerId id);
    /// Keeps a layer that will not open as missing and returns true, or else removes it.
    bool giveUp(LayerId id, const std::string& problem);

    Scene& scene_;
    LoadQueue& queue_;
    OpeningOrder& order_;
    std::map<LayerId, Request> requests_;
};

}  // namespace geodrape::scene
