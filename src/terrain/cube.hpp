#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <optional>
#include <vector>

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

// The cube-sphere grid that holds all heights: six faces, with equal steps in the angle of the ellipsoid's normal.
namespace geodrape::terrain {

constexpr int cubeFaces = 6;
/// At level n, a face is 2^n cells wide.
constexpr int finestLevel = 30;
/// At this level, a face is a single height block (see HeightBlockId).
constexpr int rootLevel = 6;
/// The width of a height block, in cells.
constexpr int blockCells = 1 << rootLevel;
constexpr int latticeSide = 1 << finestLevel;

/// A cell corner of the finest level on the cube's surface, from 0 to latticeSide on each axis. Neighbouring faces
/// share the points on their common edge.
using LatticePoint = glm::ivec3;

/// A point on one face of the cube.
struct FacePoint {
    int face = 0;
    /// The coordinates, from 0 to 1 across the face. Seen from outside, y is a quarter turn anticlockwise from x.
    glm::dvec2 at{0};
};

/// The ellipsoid's normal at a point of the cube. The point may lie a little beyond its face.
glm::dvec3 upAt(const FacePoint& point);
glm::dvec3 upAt(const LatticePoint& point);
/// The normals at a square of `side` by `side` points, in rows, one cell of `level` apart.
std::vector<glm::dvec3> upsOver(const FacePoint& first, int level, int side);
FacePoint toFace(const glm::dvec3& up);
glm::dvec2 onFace(int face, const LatticePoint& point);
/// Projects a normal onto one face's plane, perhaps beyond its edges. Empty for a direction far from that face.
std::optional<glm::dvec2> onFace(int face, const glm::dvec3& up);

/// A cell's width along the middle of a face. At the face's edges, cells are up to 29% narrower.
constexpr double cellM(int level) {
    return geo::equatorLengthM / 4 / static_cast<double>(1U << level);
}

/// Interpolates bilinearly in the 65 by 65 samples of a block. `share` runs from 0 to 1 across the block.
double interpolateBlock(const float* samples, const glm::dvec2& share);

/// The address of a height block: a square of 64 by 64 cells, and a node of one face's quadtree.
struct HeightBlockId {
    int face = 0;
    int level = rootLevel;
    int x = 0;
    int y = 0;

    static HeightBlockId containing(const FacePoint& point, int level);

    int blocksAcross() const { return 1 << (level - rootLevel); }
    /// Quadrants 0 and 1 have the lower y, and 0 and 2 the lower x.
    HeightBlockId child(int quadrant) const { return {face, level + 1, 2 * x + quadrant % 2, 2 * y + quadrant / 2}; }
    LatticePoint latticePoint(int column, int row) const;
    /// These convert between the block's own coordinates, from 0 to 1, and those of its face.
    FacePoint facePoint(const glm::dvec2& share) const {
        return {face, (glm::dvec2(x, y) + share) / static_cast<double>(blocksAcross())};
    }
    glm::dvec2 shareOf(const glm::dvec2& onItsFace) const {
        return onItsFace * static_cast<double>(blocksAcross()) - glm::dvec2(x, y);
    }
    /// A loose bounding box.
    geo::GeoBox bounds() const;
    geo::OrientedBox enclosure(double lowestM, double highestM) const;
    uint64_t key() const;

    bool operator==(const HeightBlockId&) const = default;
};

}  // namespace geodrape::terrain
