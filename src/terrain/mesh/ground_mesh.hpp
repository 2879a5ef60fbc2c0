#pragma once

#include "terrain/ground.hpp"

namespace geodrape {

/// Patches that share a vertex hold the same bits for its place, so the GPU leaves no gap between them.
struct GroundVertex {
    /// Earth-centred, at the end of the morph.
    glm::ivec3 wholeM;
    glm::vec3 fractionM;
    /// From there to where the morph begins.
    glm::vec3 backM;
    /// At the morph's beginning and end.
    glm::vec2 heightsM;
    /// Of its patch.
    glm::vec2 share;

    bool operator==(const GroundVertex&) const = default;
};

/// The triangles of one cell, counter-clockwise from outside. It never changes.
struct GroundPatch {
    BlockId id;
    std::vector<GroundVertex> vertices;
    std::vector<uint32_t> indices;
    /// All through the morph, and not exaggerated.
    OrientedBox box;
    HeightRange range;

    size_t bytes() const { return vertices.size() * sizeof(GroundVertex) + indices.size() * sizeof(uint32_t); }
};

struct Surface;

/// The whole planet as one closed mesh, which morphs from the last surface into a new one.
struct GroundMesh {
    struct Part {
        /// The very same as in the last mesh, if nothing in it has changed.
        std::shared_ptr<const GroundPatch> patch;
        /// What shades it at the morph's beginning and end. Null for the bare ellipsoid.
        std::shared_ptr<const HeightBlock> from;
        std::shared_ptr<const HeightBlock> to;
    };

    std::vector<Part> parts;
    /// What it ends as.
    std::shared_ptr<const Ground> ground;
    std::shared_ptr<const Surface> surface;
    /// False if it begins as it ends.
    bool morphs = false;
    size_t triangles = 0;
    /// Here, without the blocks.
    size_t bytes = 0;
};

/// `last` may be null. With `morphs`, the new mesh begins exactly as that one ends.
GroundMesh buildGroundMesh(std::shared_ptr<const Ground> ground, const GroundMesh* last, bool morphs);

}  // namespace geodrape
