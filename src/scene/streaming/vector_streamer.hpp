#pragma once

#include "geo/geo_volume.hpp"
#include "scene/frame.hpp"
#include "scene/frame_pacing.hpp"
#include "scene/services.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// The state of vector streaming after the last frame.
struct VectorStats {
    bool busy = false;
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool needsRedraw = false;
    /// Whether a street map's background fill covers the ground.
    bool coversGround = false;
    /// The number of render tiles (map squares of vector geometry) that are drawn.
    size_t blocks = 0;
    /// The memory used, in main memory and on the GPU together.
    size_t bytes = 0;
    /// The layers that are still loading.
    std::vector<LayerId> waiting;
    std::vector<std::string> problems;
    /// For each layer that has skipped broken data, a warning that says how much.
    std::map<LayerId, std::string> warnings;
};

/// Streams each vector layer, and gives the frame its draped geometry, its 3D buildings and its labels.
class VectorStreamer {
public:
    VectorStreamer(Services& services, const FramePacing& pacing);
    ~VectorStreamer();
    VectorStreamer(const VectorStreamer&) = delete;
    VectorStreamer& operator=(const VectorStreamer&) = delete;

    /// Adds the vectors to a frame whose ground is set. `files` are the bounding volumes of the mesh and cloud chunks
    /// that the frame draws.
    void update(const Scene& scene, const Viewport& viewport, std::span<const geo::GeoVolume> files, size_t maxBytes,
                double nowS, Frame& frame);
    const VectorStats& stats() const { return stats_; }
    /// The topmost feature that the last frame shows at an ECEF point.
    std::optional<ChosenFeature> pick(const Scene& scene, const glm::dvec3& point) const;

private:
    struct State;
    Services& services_;
    FramePacing pacing_;
    /// Null while there is no vector layer.
    std::unique_ptr<State> state_;
    VectorStats stats_;
};

}  // namespace geodrape::scene
