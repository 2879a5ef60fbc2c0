#pragma once

#include <glm/gtc/type_precision.hpp>
#include <unordered_map>

#include "terrain/ground.hpp"

namespace geodrape {

struct LatticeHash {
    size_t operator()(const LatticePoint& point) const {
        const glm::u64vec3 wide(point);
        const uint64_t mixed = wide.x * 0x9E3779B97F4A7C15 + wide.y * 0xC2B2AE3D27D4EB4F + wide.z * 0x165667B19E3779F9;
        return mixed ^ mixed >> 32U;
    }
};

struct SurfacePoint {
    glm::dvec3 ecef{0};
    double heightM = 0;
};

/// A right-triangulated irregular network over the whole cube, as the set of its vertices: a triangle is halved if the
/// middle of its long side is one. A vertex is in the set only with the vertices that make both triangles at that
/// side, so the two always split together, and the network is closed whatever its cells and faces.
struct Surface {
    std::shared_ptr<const Ground> ground;
    std::unordered_map<LatticePoint, SurfacePoint, LatticeHash> points;
};

/// Each leaf of the ground is a whole number of its triangles.
Surface triangulate(std::shared_ptr<const Ground> ground);

/// Nothing where the lattice has no point there.
inline std::optional<LatticePoint> middleOf(const LatticePoint& first, const LatticePoint& second) {
    const LatticePoint step = second - first;
    return ((step.x | step.y | step.z) & 1) != 0 ? std::nullopt : std::optional(first + step / 2);
}

/// Counter-clockwise from outside.
constexpr std::array<glm::ivec2, 4> blockCorners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

}  // namespace geodrape
