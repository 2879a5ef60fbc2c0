#include "models/mesh/mesh_simplifier.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>

#include "formats/mesh/numbering.hpp"
#include "models/mesh/mesh_distance.hpp"
#include "models/mesh/mesh_flips.hpp"
#include "models/mesh/mesh_joining.hpp"

namespace geodrape::models {
namespace {

/// How many pixels apart a patch's vertices may be on screen before its colours or texture look coarse.
constexpr double colouredSpacingPx = 4;
constexpr double texturedSpacingPx = 16;
constexpr int maxClusteringRounds = 10;
constexpr int maxRetries = 2;
/// How far edge collapses may move the surface, as a share of the spacing. Past it, clustering does less harm.
constexpr double allowedDeviation = 0.25;

/// One try at simplifying a surface.
class Simplifier {
public:
    Simplifier(JoinedPatches surface, const TriangleRun& node, size_t maxTriangles, const SharedMeshData& shared,
               const MeshSeams& seams)
        : surface_(std::move(surface)),
          current_{surface_.patch.indices},
          target_(std::clamp<size_t>(surface_.patch.triangleCount() / 3, 1, maxTriangles)),
          spacing_(surface_.spacingOf(target_)),
          appearanceSpacingPx_(appearanceSpacingPx(shared)) {
        formats::Numbering<uint32_t> lockedPlaces;
        for (const MeshPatch::Vertex vertex : surface_.patch.vertices) {
            locked_.push_back(seams.mustKeep(vertex.index, node));
            if (locked_.back()) lockedPlaces.numberOf(seams.placeOf(vertex.index));
        }
        target_ = std::min(target_ + lockedPlaces.keys().size(), surface_.patch.triangleCount());
    }

    bool isCoarse() const { return isCoarse(current_); }

    /// Keeps the topology and the seams.
    void collapseEdges() {
        std::vector<glm::vec3> pins;
        // meshoptimizer sees only shape, so colours and textures need an even net of locked vertices.
        const std::vector<uint32_t> net = appearanceSpacingPx_
                                              ? surface_.firstInCubes(spacing_ * std::sqrt(*appearanceSpacingPx_))
                                              : std::vector<uint32_t>();
        for (uint32_t vertex = 0; vertex < locked_.size(); ++vertex) {
            if (locked_[vertex] || (!net.empty() && net[vertex] == vertex)) pins.push_back(surface_.positions[vertex]);
        }
        current_ = collapsed(pins);
        // meshoptimizer uses mean errors, and so may cut off a building's corner, which would set the whole node's
        // error.
        for (int retry = 0; retry < maxRetries && isCoarse() && pinDistantVertices(pins); ++retry) {
            Triangles closer = collapsed(pins);
            if (!isCoarse(closer)) return;
            current_ = std::move(closer);
        }
    }

    /// Vertex clustering, for loose or non-manifold pieces: merges all vertices in a cube, with ever larger cubes.
    void cluster() {
        double side = spacing_ / 2;
        for (int round = 0; round < maxClusteringRounds && !isCoarse(); ++round, side *= std::sqrt(2)) {
            const std::vector<uint32_t> firsts = surface_.firstInCubes(side);
            formats::Numbering<std::array<uint32_t, 3>> triangles;
            for (size_t at = 0; at < current_.indices.size(); at += 3) {
                std::array<uint32_t, 3> corners{current_.indices[at], current_.indices[at + 1],
                                                current_.indices[at + 2]};
                for (uint32_t& corner : corners) corner = locked_[corner] ? corner : firsts[corner];
                if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
                std::ranges::rotate(corners, std::ranges::min_element(corners));
                triangles.numberOf(corners);
            }
            if (triangles.keys().empty()) return;
            current_.indices.clear();
            for (const auto& corners : triangles.keys())
                current_.indices.insert(current_.indices.end(), corners.begin(), corners.end());
        }
    }

    SimplifiedPatch result() const {
        SimplifiedPatch result;
        formats::Numbering<uint32_t> used;
        result.patch.baked = surface_.patch.baked;
        result.patch.indices.reserve(current_.indices.size());
        for (const uint32_t index : current_.indices) result.patch.indices.push_back(used.numberOf(index));
        result.patch.vertices.reserve(used.keys().size());
        for (const uint32_t index : used.keys()) result.patch.vertices.push_back(surface_.patch.vertices[index]);
        result.appearanceError =
            std::max(current_.meanError, appearanceSpacingPx_ ? spacing_ / *appearanceSpacingPx_ : 0);
        return result;
    }

private:
    struct Triangles {
        std::vector<uint32_t> indices;
        /// meshoptimizer's own error, which includes seams that slide within the surface.
        double meanError = 0;
    };

    bool isCoarse(const Triangles& triangles) const { return triangles.indices.size() / 3 <= target_ + target_ / 2; }

    Triangles collapsed(std::span<const glm::vec3> pins) const {
        // meshoptimizer 0.18 has no flag to lock a vertex, but it never moves one that has a twin in no triangle.
        std::vector<glm::vec3> withTwins = surface_.positions;
        withTwins.insert(withTwins.end(), pins.begin(), pins.end());
        const std::vector<uint32_t>& all = surface_.patch.indices;
        const double extent = surface_.extent();
        std::vector<uint32_t> kept(all.size());
        float error = 0;
        kept.resize(meshopt_simplify(kept.data(), all.data(), all.size(), &withTwins[0].x, withTwins.size(),
                                     sizeof withTwins[0], 3 * target_,
                                     static_cast<float>(allowedDeviation * spacing_ / extent), 0, &error));
        if (kept.empty()) return {all};
        // On flat ground every collapse is free, and they leave slivers and folds.
        // Those are slow to draw, and one with no area hides a border from meshoptimizer at the next level.
        flipLongEdges(kept, surface_.positions, 2 * spacing_, std::max(error / 2.0, 1e-6) * extent);
        return {std::move(kept), error * extent};
    }

    /// Adds to `pins` the vertices that now lie too far from the surface, and returns whether there were any.
    bool pinDistantVertices(std::vector<glm::vec3>& pins) const {
        const double allowed = allowedDeviation * spacing_;
        // Smooth ground is not worth the search.
        if (current_.meanError < allowed / 16) return false;
        std::vector<SurfaceDistance::Triangle> triangles(current_.indices.size() / 3);
        for (size_t at = 0; at < current_.indices.size(); ++at) {
            triangles[at / 3][at % 3] = surface_.positions[current_.indices[at]];
        }
        SurfaceDistance distance(std::move(triangles));
        const size_t before = pins.size();
        for (const glm::vec3& position : surface_.positions) {
            if (distance.to(position, allowed) > allowed) pins.push_back(position);
        }
        return pins.size() > before;
    }

    /// The allowed vertex spacing on screen. Empty if the patch has one plain colour.
    std::optional<double> appearanceSpacingPx(const SharedMeshData& shared) const {
        const std::vector<MeshPatch::Vertex>& vertices = surface_.patch.vertices;
        const MeshPatch::Vertex first = vertices.front();
        bool textured = false;
        for (const MeshPatch::Vertex vertex : vertices) {
            textured = textured || shared.isTextured(vertex.material);
            const bool tintDiffers =
                !shared.colours.empty() && shared.colours[vertex.index] != shared.colours[first.index];
            if (tintDiffers || (surface_.patch.baked && (textured || vertex.material != first.material))) {
                return colouredSpacingPx;
            }
        }
        return textured ? std::optional(texturedSpacingPx) : std::nullopt;
    }

    JoinedPatches surface_;
    Triangles current_;
    std::vector<bool> locked_;
    size_t target_;
    double spacing_;
    std::optional<double> appearanceSpacingPx_;
};

}  // namespace

SimplifiedPatch simplifyPatches(std::span<const MeshPatch> children, const TriangleRun& node, size_t maxTriangles,
                                const SharedMeshData& shared, const MeshSeams& seams) {
    if (std::ranges::none_of(children, &MeshPatch::baked)) {
        Simplifier keepingSeams(JoinedPatches(children, false, shared, seams), node, maxTriangles, shared, seams);
        keepingSeams.collapseEdges();
        if (keepingSeams.isCoarse()) return keepingSeams.result();
    }
    Simplifier baking(JoinedPatches(children, true, shared, seams), node, maxTriangles, shared, seams);
    baking.collapseEdges();
    baking.cluster();
    return baking.result();
}

}  // namespace geodrape::models
