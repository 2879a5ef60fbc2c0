#pragma once

#include <memory>

#include "scene/frame.hpp"
#include "scene/frame_pacing.hpp"
#include "scene/services.hpp"
#include "scene/viewport.hpp"
#include "tiles/tile_selector.hpp"

namespace geodrape::scene {

/// The state of terrain streaming after the last frame.
struct GroundStats {
    bool busy = false;
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool needsRedraw = false;
    /// The number of height blocks (square grids of terrain heights) that have yet to load.
    size_t awaitedBlocks = 0;
    size_t triangles = 0;
    /// The memory used, in main memory and on the GPU together.
    size_t bytes = 0;
    std::vector<std::string> problems;
    SeenGround seen;
};

/// What GroundStreamer::update() has ready for one frame.
struct StreamedGround {
    FrameGround ground;
    /// Height bounds for selecting map tiles, which may be newer than the mesh. Null without terrain.
    std::shared_ptr<const tiles::GroundExtent> extent;
};

/// Streams the globe's mesh for a view. The terrain is lowered where it would hide a mesh or cloud.
class GroundStreamer {
public:
    GroundStreamer(Services& services, terrain::GroundStore& store, const FramePacing& pacing);
    ~GroundStreamer();
    GroundStreamer(const GroundStreamer&) = delete;
    GroundStreamer& operator=(const GroundStreamer&) = delete;

    /// For a still picture, the mesh is built only once all heights have loaded, or when the caller sets `cannotWait`.
    StreamedGround update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView, size_t maxBytes,
                          bool cannotWait, double nowS);
    const GroundStats& stats() const { return stats_; }

private:
    struct State;
    std::unique_ptr<State> state_;
    GroundStats stats_;
};

}  // namespace geodrape::scene
