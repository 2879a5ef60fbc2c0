#pragma once

#include "geo/geo_volume.hpp"
#include "scene/frame.hpp"
#include "scene/pace.hpp"
#include "scene/services.hpp"

namespace geodrape {

struct VectorStats {
    bool busy = false;
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool restless = false;
    /// Whether a street map's backdrop shows.
    bool coversGround = false;
    size_t blocks = 0;
    /// Here and on the GPU.
    size_t bytes = 0;
    /// The layers that still wait for something.
    std::vector<LayerId> waiting;
    std::vector<std::string> problems;
    /// For each layer that has skipped something broken, one sentence that counts it.
    std::map<LayerId, std::string> warnings;
};

/// Keeps a stream for each vector layer, and makes of them what a frame drapes, builds and labels.
class VectorStreamer {
public:
    VectorStreamer(Services& services, const Pace& pace);
    ~VectorStreamer();
    VectorStreamer(const VectorStreamer&) = delete;
    VectorStreamer& operator=(const VectorStreamer&) = delete;

    /// Completes a frame that has its ground. `files` are around the chunks that it draws.
    void update(const Scene& scene, std::span<const GeoVolume> files, size_t maxBytes, double nowS, Frame& frame);
    const VectorStats& stats() const { return stats_; }
    /// The topmost feature that the last frame shows at an Earth-centred point.
    std::optional<ChosenFeature> pick(const Scene& scene, const glm::dvec3& point) const;

private:
    struct State;
    Services& services_;
    Pace pace_;
    /// Null while there is no vector layer.
    std::unique_ptr<State> state_;
    VectorStats stats_;
};

}  // namespace geodrape
