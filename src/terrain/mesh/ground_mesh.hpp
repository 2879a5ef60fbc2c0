#pragma once

#include "terrain/ground.hpp"

namespace geodrape::terrain {

/// A terrain vertex as the GPU reads it. Patches that share a vertex hold identical bits for it, so no crack opens.
struct GroundVertex {
    /// The Earth-centred position at the end of the morph (the blend from the previous LOD), split into whole metres
    /// and a fraction for precision.
    glm::ivec3 wholeM;
    glm::vec3 fractionM;
    /// The offset from that position to the one at the start of the morph.
    glm::vec3 morphOffsetM;
    /// The heights at the start and the end of the morph.
    glm::vec2 heightsM;
    /// The position within the patch, from 0 to 1.
    glm::vec2 share;

    bool operator==(const GroundVertex&) const = default;
};

/// The triangles of one quadtree leaf, anticlockwise from outside. Immutable.
struct GroundPatch {
    HeightBlockId id;
    std::vector<GroundVertex> vertices;
    std::vector<uint32_t> indices;
    /// Bounds that hold throughout the morph, without vertical exaggeration.
    geo::OrientedBox box;
    HeightRange range;

    size_t bytes() const { return vertices.size() * sizeof(GroundVertex) + indices.size() * sizeof(uint32_t); }
};

struct Rtin;

/// The whole planet as one watertight mesh, which geomorphs from the previous LOD to a new one.
struct GroundMesh {
    struct Part {
        /// Shared with the previous mesh, if the patch is unchanged.
        std::shared_ptr<const GroundPatch> patch;
        /// The height blocks whose normals shade the patch at the start and the end of the morph. Null for the bare
        /// ellipsoid.
        std::shared_ptr<const HeightBlock> from;
        std::shared_ptr<const HeightBlock> to;
    };

    std::vector<Part> parts;
    /// The terrain and its triangulation at the end of the morph.
    std::shared_ptr<const Ground> ground;
    std::shared_ptr<const Rtin> rtin;
    /// False if the start and the end of the morph are the same.
    bool morphs = false;
    size_t triangles = 0;
    /// The CPU memory used, without the height blocks.
    size_t bytes = 0;
};

/// `last` is the previous mesh, or null. With `morphs`, the new mesh starts exactly where that one ends.
GroundMesh buildGroundMesh(std::shared_ptr<const Ground> ground, const GroundMesh* last, bool morphs);

}  // namespace geodrape::terrain
