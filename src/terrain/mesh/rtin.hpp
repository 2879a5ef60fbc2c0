#pragma once

#include <glm/gtc/type_precision.hpp>
#include <unordered_map>

#include "terrain/ground.hpp"

namespace geodrape::terrain {

struct LatticeHash {
    size_t operator()(const LatticePoint& point) const {
        const glm::u64vec3 wide(point);
        const uint64_t mixed = wide.x * 0x9E3779B97F4A7C15 + wide.y * 0xC2B2AE3D27D4EB4F + wide.z * 0x165667B19E3779F9;
        return mixed ^ mixed >> 32U;
    }
};

struct RtinVertex {
    glm::dvec3 ecef{0};
    double heightM = 0;
};

/// A right-triangulated irregular network (RTIN; Evans, Kirkpatrick and Townsend, 2001) over the whole cube, stored as
/// its set of vertices. A triangle is split if the midpoint of its hypotenuse is in the set. A vertex enters the set
/// only together with the corners of both triangles at that edge, so the two always split together, and the mesh has no
/// cracks between nodes or faces.
struct Rtin {
    std::shared_ptr<const Ground> ground;
    std::unordered_map<LatticePoint, RtinVertex, LatticeHash> points;
};

/// Builds the RTIN that meets the geometric error of each quadtree leaf. No triangle crosses the border of a leaf.
Rtin triangulate(std::shared_ptr<const Ground> ground);

/// The midpoint of two lattice points, or nothing if it is not on the lattice.
inline std::optional<LatticePoint> middleOf(const LatticePoint& first, const LatticePoint& second) {
    const LatticePoint step = second - first;
    return ((step.x | step.y | step.z) & 1) != 0 ? std::nullopt : std::optional(first + step / 2);
}

/// A block's corners, anticlockwise from outside.
constexpr std::array<glm::ivec2, 4> blockCorners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

}  // namespace geodrape::terrain
