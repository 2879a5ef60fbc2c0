#include "models/mesh/mesh_flips.hpp"

#include <array>
#include <glm/geometric.hpp>
#include <vector>

#include "formats/mesh/numbering.hpp"

namespace geodrape::models {
namespace {

constexpr int maxPasses = 48;
constexpr double flipTolerance = 1e-3;

/// The position in the index list of the next corner of the same triangle.
size_t after(size_t at) {
    return at % 3 == 2 ? at - 2 : at + 1;
}

/// Whether to flip the edge shared by the triangles a, b, c and b, a, d.
bool isWorthFlipping(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c, const glm::dvec3& d,
                     double flatness) {
    const glm::dvec3 across = glm::cross(b - a, d - c);
    if (std::abs(glm::dot(across, c - a)) > flatness * glm::length(across)) return false;
    const double areaAtC = glm::length(glm::cross(b - a, c - a));
    const double areaAtD = glm::length(glm::cross(b - a, d - a));
    const double before = areaAtC + areaAtD;
    const double flipped = glm::length(glm::cross(d - c, a - c)) + glm::length(glm::cross(d - c, b - c));
    if (std::abs(flipped - before) > flipTolerance * before) return flipped < before;
    // Delaunay's test: the angles at c and d add up to more than a straight one.
    return glm::dot(a - c, b - c) * areaAtD + glm::dot(a - d, b - d) * areaAtC < -flipTolerance * before * before;
}

/// Whether each vertex is a corner of a triangle with next to no area.
std::vector<bool> findNeedleCorners(std::span<const uint32_t> indices, std::span<const glm::vec3> positions) {
    std::vector<bool> found(positions.size());
    for (size_t at = 0; at < indices.size(); at += 3) {
        const glm::dvec3 u = positions[indices[at + 1]] - positions[indices[at]];
        const glm::dvec3 v = positions[indices[at + 2]] - positions[indices[at]];
        if (glm::length(glm::cross(u, v)) > flipTolerance * (glm::dot(u, u) + glm::dot(v, v))) continue;
        for (const uint32_t corner : indices.subspan(at, 3)) found[corner] = true;
    }
    return found;
}

/// Flips each triangle at most once, and tells whether it flipped any.
bool flipOnce(std::span<uint32_t> indices, std::span<const glm::vec3> positions, double longEdge, double flatness) {
    formats::Numbering<std::array<uint32_t, 2>> edges;
    std::vector<size_t> firstSeenAt;
    std::vector<bool> flipped(indices.size() / 3);
    const std::vector<bool> inNeedle = findNeedleCorners(indices, positions);
    bool any = false;
    for (size_t at = 0; at < indices.size(); ++at) {
        const uint32_t a = indices[at];
        const uint32_t b = indices[after(at)];
        const bool isSuspect = (inNeedle[a] && inNeedle[b]) || glm::distance(positions[a], positions[b]) > longEdge;
        if (flipped[at / 3] || !isSuspect) continue;
        const uint32_t edge = edges.numberOf({std::min(a, b), std::max(a, b)});
        if (edge == firstSeenAt.size()) firstSeenAt.push_back(at);
        const size_t twin = firstSeenAt[edge];
        if (flipped[twin / 3] || twin / 3 == at / 3 || indices[twin] != b) continue;
        const uint32_t c = indices[after(after(at))];
        const uint32_t d = indices[after(after(twin))];
        if (c == d || !isWorthFlipping(positions[a], positions[b], positions[c], positions[d], flatness)) continue;
        indices[after(at)] = d;
        indices[after(twin)] = c;
        any = flipped[at / 3] = flipped[twin / 3] = true;
    }
    return any;
}

}  // namespace

void flipLongEdges(std::span<uint32_t> indices, std::span<const glm::vec3> positions, double longEdge,
                   double flatness) {
    for (int pass = 0; pass < maxPasses; ++pass) {
        if (!flipOnce(indices, positions, longEdge, flatness)) return;
    }
}

}  // namespace geodrape::models
