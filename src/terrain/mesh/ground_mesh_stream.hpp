#pragma once

#include "base/run_async.hpp"
#include "terrain/mesh/ground_mesh.hpp"
#include "terrain/mesh/ground_store.hpp"

namespace geodrape::terrain {

/// The terrain mesh to draw, and the progress of its geomorph from the previous LOD.
struct MorphingMesh {
    std::shared_ptr<const GroundMesh> mesh;
    /// From 0 at the start of the morph to 1 at its end.
    float morph = 1;
};

/// Follows a changing LOD selection of the terrain with one mesh after another: while one morphs, the next is built and
/// uploaded.
class GroundMeshStream {
public:
    GroundMeshStream(JobPool& workers, Wake wake, GroundStore& store)
        : workers_(workers), wake_(std::move(wake)), store_(store) {}

    /// With `atOnce`, and on the first call, the mesh is built synchronously and does not morph.
    MorphingMesh update(const std::shared_ptr<const Ground>& ground, bool atOnce, double morphSeconds,
                        double uploadSeconds, double nowS);

    /// Whether the mesh shows the latest ground, and has finished morphing.
    bool settled() const { return !building_.valid() && !needsRedraw(); }
    /// Whether the next update will differ even if nothing wakes the loop.
    bool needsRedraw() const { return uploading_ || shown_.morph < 1; }

private:
    JobPool& workers_;
    Wake wake_;
    GroundStore& store_;
    MorphingMesh shown_;
    double shownSinceS_ = 0;
    std::future<std::shared_ptr<const GroundMesh>> building_;
    std::shared_ptr<const GroundMesh> uploading_;
};

}  // namespace geodrape::terrain
