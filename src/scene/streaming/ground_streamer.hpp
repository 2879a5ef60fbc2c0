#pragma once

#include <memory>

#include "scene/frame.hpp"
#include "scene/pace.hpp"
#include "scene/services.hpp"
#include "tiles/tile_selector.hpp"

namespace geodrape {

struct GroundStats {
    bool busy = false;
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool restless = false;
    size_t awaitedBlocks = 0;
    size_t triangles = 0;
    /// Here and on the GPU.
    size_t bytes = 0;
    std::vector<std::string> problems;
    SeenGround seen;
};

struct StreamedGround {
    FrameGround ground;
    /// For choosing tiles. It is ahead of the mesh, and null without relief.
    std::shared_ptr<const GroundExtent> extent;
};

/// Brings the globe's mesh for a view, with the scene's terrain and the clearings of its files.
class GroundStreamer {
public:
    GroundStreamer(Services& services, GroundStore& store, const Pace& pace);
    ~GroundStreamer();
    GroundStreamer(const GroundStreamer&) = delete;
    GroundStreamer& operator=(const GroundStreamer&) = delete;

    /// A picture's mesh is built only when all blocks have come, or when it `cannotWait`.
    StreamedGround update(const Scene& scene, const View& selectingView, size_t maxBytes, bool cannotWait, double nowS);
    const GroundStats& stats() const { return stats_; }

private:
    struct State;
    std::unique_ptr<State> state_;
    GroundStats stats_;
};

}  // namespace geodrape
