#include "models/mesh/mesh_partition.hpp"

#include <algorithm>
#include <bit>
#include <glm/common.hpp>

#include "base/jobs.hpp"

namespace geodrape::models {
namespace {

struct Triangle {
    /// Relative to the mesh's first vertex, in tree units.
    glm::vec3 centre;
    uint32_t number;
};

std::array<TriangleRun, 2> halve(std::vector<Triangle>& triangles, TriangleRun run) {
    const std::span part = std::span(triangles).subspan(run.first, run.count());
    glm::vec3 low = part.front().centre;
    glm::vec3 high = low;
    for (const Triangle& triangle : part) {
        low = glm::min(low, triangle.centre);
        high = glm::max(high, triangle.centre);
    }
    const glm::vec3 size = high - low;
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    // In a grid whole rows tie. Parting them at random would make a ragged border, and borders are never simplified.
    std::nth_element(
        part.begin(), part.begin() + run.count() / 2, part.end(), [axis](const Triangle& a, const Triangle& b) {
            return a.centre[axis] != b.centre[axis] ? a.centre[axis] < b.centre[axis] : a.number < b.number;
        });
    const uint32_t middle = run.first + run.count() / 2;
    return {{{run.first, middle}, {middle, run.end}}};
}

/// Splits into four. If the number of halvings left is odd it splits into two, since an extra level costs least at the
/// top.
std::vector<TriangleRun> childrenOf(std::vector<Triangle>& triangles, TriangleRun run, uint32_t leafTriangles) {
    const bool halvingsAreOdd = std::bit_width((run.count() - 1) / leafTriangles) % 2 == 1;
    const auto [low, high] = halve(triangles, run);
    if (halvingsAreOdd) return {low, high};
    const auto [first, second] = halve(triangles, low);
    const auto [third, fourth] = halve(triangles, high);
    return {first, second, third, fourth};
}

}  // namespace

MeshPartition partitionMesh(const SharedMeshData& shared, std::span<const uint32_t> indices, uint32_t leafTriangles,
                            const Progress& progress) {
    const auto count = static_cast<uint32_t>(indices.size() / 3);
    std::vector<Triangle> triangles;
    triangles.reserve(count);
    for (uint32_t number = 0; number < count; ++number) {
        glm::dvec3 sum(0);
        for (const uint32_t vertex : indices.subspan(size_t{3} * number, 3)) sum += shared.positions[vertex];
        triangles.push_back({(sum / 3.0 - shared.positions[indices[0]]) * shared.axisScale, number});
    }

    MeshPartition partition{std::vector<uint32_t>(count), {{{0, count}}}, {0}};
    while (partition.levelEdges.back() < partition.groups.size()) {
        const size_t first = partition.levelEdges.back();
        std::vector<std::vector<TriangleRun>> children(partition.groups.size() - first);
        partition.levelEdges.push_back(partition.groups.size());
        parallelFor(children.size(), [&](size_t index, unsigned) {
            progress.throwIfCancelled();
            const TriangleRun run = partition.groups[first + index].run;
            if (run.count() > leafTriangles) {
                children[index] = childrenOf(triangles, run, leafTriangles);
                return;
            }
            for (uint32_t at = run.first; at < run.end; ++at) partition.order[at] = triangles[at].number;
            std::sort(partition.order.begin() + run.first, partition.order.begin() + run.end);
        });
        for (size_t index = 0; index < children.size(); ++index) {
            partition.groups[first + index].firstChild = static_cast<uint32_t>(partition.groups.size());
            partition.groups[first + index].childCount = static_cast<uint32_t>(children[index].size());
            for (const TriangleRun run : children[index]) partition.groups.push_back({run});
        }
    }
    return partition;
}

}  // namespace geodrape::models
