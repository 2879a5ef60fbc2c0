#include "models/mesh/mesh_tree.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "base/jobs.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/numbering.hpp"
#include "models/mesh/mesh_distance.hpp"
#include "models/mesh/mesh_simplifier.hpp"
#include "models/mesh/mesh_subdivision.hpp"

namespace geodrape::models {
namespace {

constexpr const char* buildingStage = "Building levels of detail";

/// The material of each triangle, numbered among the distinct ones.
class PartTable {
public:
    PartTable(const std::vector<formats::MeshPart>& parts, std::vector<formats::Material>& distinct) {
        std::map<std::pair<formats::Rgba, const formats::Image*>, uint32_t> numbers;
        for (const formats::MeshPart& part : parts) {
            const auto [entry, isNew] = numbers.try_emplace({part.material.colour, part.material.texture.get()},
                                                            static_cast<uint32_t>(distinct.size()));
            if (isNew) distinct.push_back(part.material);
            runs_.push_back({(part.firstIndex + part.indexCount) / 3, entry->second});
        }
        std::ranges::stable_sort(runs_, {}, &Run::end);
    }

    uint32_t materialOf(uint32_t triangle) const {
        return std::ranges::upper_bound(runs_, triangle, {}, &Run::end)->material;
    }

private:
    struct Run {
        uint32_t end;
        uint32_t material;
    };

    std::vector<Run> runs_;
};

MeshPatch leafPatch(std::span<const uint32_t> triangles, std::span<const uint32_t> indices, const PartTable& parts) {
    MeshPatch patch;
    formats::Numbering<MeshPatch::Vertex> vertices;
    patch.indices.reserve(3 * triangles.size());
    for (const uint32_t triangle : triangles) {
        const uint32_t material = parts.materialOf(triangle);
        for (const uint32_t index : indices.subspan(size_t{3} * triangle, 3)) {
            patch.indices.push_back(vertices.numberOf({index, material}));
        }
    }
    patch.vertices = vertices.keys();
    return patch;
}

class MeshTree final : public ChunkTree {
public:
    MeshTree(formats::MeshData mesh, const glm::dvec3& axisScale, Progress& progress, const MeshTreeSizes& sizes)
        : shared_{std::move(mesh.positions), std::move(mesh.colours), std::move(mesh.uvs), {}, axisScale} {
        progress.report(buildingStage, formats::meshReadingFraction);
        if (mesh.indices.empty()) return;
        subdivision_ = Subdivision(shared_.positions, mesh.indices, axisScale);
        MeshPartition partition = partitionMesh(shared_, mesh.indices, sizes.leafTriangles, progress);
        groups_ = std::move(partition.groups);
        patches_.resize(groups_.size());
        nodes_.resize(groups_.size());
        const MeshSeams seams(shared_, mesh.indices, partition.order, subdivision_.maxEdge());
        buildLeaves(std::move(mesh), std::move(partition.order), progress);
        buildInnerNodes(partition.levelEdges, seams, sizes.innerTriangles, progress);
    }

    ModelKind kind() const override { return ModelKind::Mesh; }
    glm::dvec3 axisScale() const override { return shared_.axisScale; }
    std::vector<TreeNode> roots() const override {
        return nodes_.empty() ? std::vector<TreeNode>() : std::vector{nodes_.front()};
    }

    LoadedNode load(const TreeNode& node) const override {
        const std::span<const TreeNode> children = childrenOf(node.id, nodes_);
        LoadedNode loaded{toChunk(patches_[node.id], shared_), {children.begin(), children.end()}};
        subdivision_.apply(loaded.chunk);
        return loaded;
    }

private:
    template <class Value>
    std::span<const Value> childrenOf(size_t id, const std::vector<Value>& byId) const {
        return std::span(byId).subspan(groups_[id].firstChild, groups_[id].childCount);
    }

    /// Takes `mesh` and `order` by value, so that they are freed on return.
    void buildLeaves(formats::MeshData mesh, std::vector<uint32_t> order, const Progress& progress) {
        const PartTable parts(mesh.parts, shared_.materials);
        parallelFor(groups_.size(), [&](size_t id, unsigned) {
            progress.throwIfCancelled();
            if (groups_[id].childCount > 0) return;
            const TriangleRun run = groups_[id].run;
            setPatch(id, leafPatch(std::span(order).subspan(run.first, run.count()), mesh.indices, parts));
        });
    }

    void buildInnerNodes(const std::vector<size_t>& levelEdges, const MeshSeams& seams, uint32_t maxTriangles,
                         Progress& progress) {
        const auto isInner = [](const MeshPartition::Group& group) { return group.childCount > 0; };
        const auto total = static_cast<double>(std::ranges::count_if(groups_, isInner));
        std::atomic<unsigned> started = 0;
        for (size_t level = levelEdges.size() - 1; level-- > 0;) {
            parallelFor(levelEdges[level + 1] - levelEdges[level], [&](size_t index, unsigned) {
                const size_t id = levelEdges[level] + index;
                if (!isInner(groups_[id])) return;
                progress.report(buildingStage, std::lerp(formats::meshReadingFraction, 1.0, started++ / total));
                SimplifiedPatch simplified =
                    simplifyPatches(childrenOf(id, patches_), groups_[id].run, maxTriangles, shared_, seams);
                setPatch(id, std::move(simplified.patch));
                TreeNode& node = nodes_[id];
                node.error = std::max(shapeError(id), simplified.appearanceError);
                for (const TreeNode& child : childrenOf(id, nodes_)) {
                    node.bounds.include(child.bounds);
                    node.error = std::max(node.error, child.error);
                }
            });
        }
    }

    /// The node's geometric error: the largest distance from an original vertex to its triangles (a one-sided Hausdorff
    /// distance). meshoptimizer's own figure is a mean, and too low.
    double shapeError(size_t id) const {
        const glm::dvec3 origin = nodes_[id].bounds.centre();
        const auto local = [&](const glm::dvec3& position) { return (position - origin) * shared_.axisScale; };
        std::vector<SurfaceDistance::Triangle> surface;
        for (size_t triangle = 0; triangle < patches_[id].triangleCount(); ++triangle) {
            surface.push_back(patches_[id].corners(triangle, shared_));
            for (glm::dvec3& corner : surface.back()) corner = local(corner);
        }
        SurfaceDistance distance(std::move(surface));
        double farthest = 0;
        const auto include = [&](const glm::dvec3& position) { farthest = distance.to(local(position), farthest); };
        for (size_t leaf = id; leaf < groups_.size(); ++leaf) {
            if (groups_[leaf].childCount > 0 || !groups_[id].run.holds(groups_[leaf].run)) continue;
            for (const MeshPatch::Vertex vertex : patches_[leaf].vertices) {
                include(shared_.positions[vertex.index]);
            }
            // Long triangles are also measured at the vertices that subdivision adds.
            if (nodes_[leaf].weight == patches_[leaf].triangleCount()) continue;
            for (const glm::dvec3& position : load(nodes_[leaf]).chunk.positions) include(position);
        }
        return farthest;
    }

    void setPatch(size_t id, MeshPatch patch) {
        TreeNode& node = nodes_[id];
        node.id = id;
        for (const MeshPatch::Vertex vertex : patch.vertices) node.bounds.include(shared_.positions[vertex.index]);
        for (size_t triangle = 0; triangle < patch.triangleCount(); ++triangle) {
            node.weight += static_cast<uint32_t>(subdivision_.count(patch.corners(triangle, shared_)));
        }
        patches_[id] = std::move(patch);
    }

    SharedMeshData shared_;
    Subdivision subdivision_;
    /// These three are indexed by node id.
    std::vector<MeshPartition::Group> groups_;
    std::vector<MeshPatch> patches_;
    std::vector<TreeNode> nodes_;
};

}  // namespace

std::shared_ptr<const ChunkTree> buildMeshTree(formats::MeshData mesh, glm::dvec3 axisScale, Progress& progress,
                                               const MeshTreeSizes& sizes) {
    return std::make_shared<MeshTree>(std::move(mesh), axisScale, progress, sizes);
}

}  // namespace geodrape::models
