#include "models/mesh_simplifier.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formats/mesh/numbering.hpp"
#include "models/mesh_flips.hpp"

namespace geodrape {
namespace {

/// How many pixels apart a patch's vertices may be on screen before its paint looks coarse.
constexpr double colouredSpacingPx = 4;
constexpr double texturedSpacingPx = 16;
constexpr int maxClusteringRounds = 10;

/// Patches joined into one, in floats from one of their vertices.
class Surface {
public:
    /// Vertices at one place become one if they look alike, or if the result is to be `baked`.
    Surface(std::span<const MeshPatch> patches, bool baked, const MeshStock& stock, const MeshSeams& seams) {
        struct Look {
            uint32_t place = 0;
            uint32_t material = 0;
            Rgba colour{};
            glm::vec2 uv{0};
        };
        Numbering<Look> looks;
        std::vector<uint32_t> joined;
        patch.baked = baked;
        const glm::dvec3 origin = stock.positions[patches.front().vertices.front().index];
        for (const MeshPatch& child : patches) {
            joined.clear();
            for (const MeshPatch::Vertex vertex : child.vertices) {
                Look look{seams.placeOf(vertex.index)};
                if (!baked) look.material = vertex.material;
                if (!baked && !stock.colours.empty()) look.colour = stock.colours[vertex.index];
                if (!baked && isTextured(vertex, stock)) look.uv = stock.uvs[vertex.index];
                joined.push_back(looks.numberOf(look));
                if (joined.back() < patch.vertices.size()) continue;
                patch.vertices.push_back(vertex);
                positions.emplace_back((stock.positions[vertex.index] - origin) * stock.axisScale);
            }
            for (const uint32_t index : child.indices) patch.indices.push_back(joined[index]);
        }
    }

    static bool isTextured(MeshPatch::Vertex vertex, const MeshStock& stock) {
        return stock.materials[vertex.material].texture && !stock.uvs.empty();
    }

    /// How far apart the vertices of so many even triangles would be.
    double spacingOf(size_t triangles) const {
        double twiceArea = 0;
        for (size_t at = 0; at < patch.indices.size(); at += 3) {
            const glm::dvec3 corner = positions[patch.indices[at]];
            twiceArea += glm::length(glm::cross(glm::dvec3(positions[patch.indices[at + 1]]) - corner,
                                                glm::dvec3(positions[patch.indices[at + 2]]) - corner));
        }
        // Triangles with no area still need a scale.
        return std::max(std::sqrt(twiceArea / static_cast<double>(triangles)), extent() * 1e-5);
    }

    double extent() const {
        return std::max<double>(meshopt_simplifyScale(&positions[0].x, positions.size(), sizeof positions[0]), 1e-30);
    }

    /// For each vertex, the first that lies in the same cube.
    std::vector<uint32_t> firstInCubes(double side) const {
        Numbering<glm::ivec3> cubes;
        std::vector<uint32_t> firstOfCube;
        std::vector<uint32_t> firsts;
        for (uint32_t vertex = 0; vertex < positions.size(); ++vertex) {
            const uint32_t cube = cubes.numberOf(glm::floor(glm::dvec3(positions[vertex]) / side));
            if (cube == firstOfCube.size()) firstOfCube.push_back(vertex);
            firsts.push_back(firstOfCube[cube]);
        }
        return firsts;
    }

    MeshPatch patch;
    std::vector<glm::vec3> positions;
};

/// One try at simplifying a surface.
class Simplifier {
public:
    Simplifier(Surface surface, const TriangleRun& node, size_t maxTriangles, const MeshStock& stock,
               const MeshSeams& seams)
        : surface_(std::move(surface)),
          indices_(surface_.patch.indices),
          target_(std::clamp<size_t>(surface_.patch.triangleCount() / 3, 1, maxTriangles)),
          spacing_(surface_.spacingOf(target_)),
          paintSpacingPx_(paintSpacingPx(stock)) {
        Numbering<uint32_t> lockedPlaces;
        for (const MeshPatch::Vertex vertex : surface_.patch.vertices) {
            locked_.push_back(seams.mustKeep(vertex.index, node));
            if (locked_.back()) lockedPlaces.numberOf(seams.placeOf(vertex.index));
        }
        target_ += lockedPlaces.keys().size();
    }

    bool isCoarse() const { return indices_.size() / 3 <= target_ + target_ / 2; }

    /// Keeps the topology and the seams.
    void collapseEdges() {
        // meshoptimizer 0.18 has no flag to lock a vertex, but it never moves one that has a twin in no triangle.
        std::vector<glm::vec3> withTwins = surface_.positions;
        // It sees only shape, so paint needs an even net of vertices that stay.
        const std::vector<uint32_t> net =
            paintSpacingPx_ ? surface_.firstInCubes(spacing_ * std::sqrt(*paintSpacingPx_)) : std::vector<uint32_t>();
        for (uint32_t vertex = 0; vertex < locked_.size(); ++vertex) {
            if (locked_[vertex] || (!net.empty() && net[vertex] == vertex)) {
                withTwins.push_back(surface_.positions[vertex]);
            }
        }
        const double extent = surface_.extent();
        std::vector<uint32_t> kept(indices_.size());
        float error = 0;
        // Past half of the spacing, clustering does less harm.
        kept.resize(meshopt_simplify(kept.data(), indices_.data(), indices_.size(), &withTwins[0].x, withTwins.size(),
                                     sizeof withTwins[0], 3 * target_, static_cast<float>(spacing_ / 2 / extent), 0,
                                     &error));
        collapseError_ = error * extent;
        if (!kept.empty()) indices_ = std::move(kept);
        // On flat ground every collapse is free, and they leave slivers and folds. Those are slow to draw, and
        // one with no area hides a border from meshoptimizer at the next level.
        flipLongEdges(indices_, surface_.positions, 2 * spacing_, std::max(collapseError_ / 2, extent * 1e-6));
    }

    /// For loose pieces and tangles: merges all vertices in a cube, with ever larger cubes.
    void cluster() {
        double side = spacing_ / 2;
        for (int round = 0; round < maxClusteringRounds && !isCoarse(); ++round, side *= std::sqrt(2)) {
            const std::vector<uint32_t> firsts = surface_.firstInCubes(side);
            Numbering<std::array<uint32_t, 3>> triangles;
            for (size_t at = 0; at < indices_.size(); at += 3) {
                std::array<uint32_t, 3> corners{indices_[at], indices_[at + 1], indices_[at + 2]};
                for (uint32_t& corner : corners) corner = locked_[corner] ? corner : firsts[corner];
                if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
                std::ranges::rotate(corners, std::ranges::min_element(corners));
                triangles.numberOf(corners);
            }
            if (triangles.keys().empty()) return;
            indices_.clear();
            for (const auto& corners : triangles.keys())
                indices_.insert(indices_.end(), corners.begin(), corners.end());
        }
    }

    SimplifiedPatch result() const {
        SimplifiedPatch result;
        Numbering<uint32_t> used;
        result.patch.baked = surface_.patch.baked;
        result.patch.indices.reserve(indices_.size());
        for (const uint32_t index : indices_) result.patch.indices.push_back(used.numberOf(index));
        result.patch.vertices.reserve(used.keys().size());
        for (const uint32_t index : used.keys()) result.patch.vertices.push_back(surface_.patch.vertices[index]);
        result.paintError = std::max(collapseError_, paintSpacingPx_ ? spacing_ / *paintSpacingPx_ : 0);
        return result;
    }

private:
    /// Nothing where no vertex carries paint of its own.
    std::optional<double> paintSpacingPx(const MeshStock& stock) const {
        const std::vector<MeshPatch::Vertex>& vertices = surface_.patch.vertices;
        const MeshPatch::Vertex first = vertices.front();
        bool textured = false;
        for (const MeshPatch::Vertex vertex : vertices) {
            textured = textured || Surface::isTextured(vertex, stock);
            const bool tintDiffers =
                !stock.colours.empty() && stock.colours[vertex.index] != stock.colours[first.index];
            if (tintDiffers || (surface_.patch.baked && (textured || vertex.material != first.material))) {
                return colouredSpacingPx;
            }
        }
        return textured ? std::optional(texturedSpacingPx) : std::nullopt;
    }

    Surface surface_;
    std::vector<uint32_t> indices_;
    std::vector<bool> locked_;
    size_t target_;
    double spacing_;
    std::optional<double> paintSpacingPx_;
    double collapseError_ = 0;
};

}  // namespace

SimplifiedPatch simplifyPatches(std::span<const MeshPatch> children, const TriangleRun& node, size_t maxTriangles,
                                const MeshStock& stock, const MeshSeams& seams) {
    if (std::ranges::none_of(children, &MeshPatch::baked)) {
        Simplifier keepingSeams(Surface(children, false, stock, seams), node, maxTriangles, stock, seams);
        keepingSeams.collapseEdges();
        if (keepingSeams.isCoarse()) return keepingSeams.result();
    }
    Simplifier baking(Surface(children, true, stock, seams), node, maxTriangles, stock, seams);
    baking.collapseEdges();
    baking.cluster();
    return baking.result();
}

}  // namespace geodrape
