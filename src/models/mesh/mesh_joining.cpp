#include "models/mesh/mesh_joining.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formats/mesh/numbering.hpp"

namespace geodrape::models {

JoinedPatches::JoinedPatches(std::span<const MeshPatch> patches, bool baked, const SharedMeshData& shared,
                             const MeshSeams& seams) {
    struct WeldKey {
        uint32_t place = 0;
        uint32_t material = 0;
        formats::Rgba colour{};
        glm::vec2 uv{0};
    };
    formats::Numbering<WeldKey> weldKeys;
    std::vector<uint32_t> joined;
    patch.baked = baked;
    const glm::dvec3 origin = shared.positions[patches.front().vertices.front().index];
    for (const MeshPatch& child : patches) {
        joined.clear();
        for (const MeshPatch::Vertex vertex : child.vertices) {
            WeldKey key{seams.placeOf(vertex.index)};
            if (!baked) key.material = vertex.material;
            if (!baked && !shared.colours.empty()) key.colour = shared.colours[vertex.index];
            if (!baked && shared.isTextured(vertex.material)) key.uv = shared.uvs[vertex.index];
            joined.push_back(weldKeys.numberOf(key));
            if (joined.back() < patch.vertices.size()) continue;
            patch.vertices.push_back(vertex);
            positions.emplace_back((shared.positions[vertex.index] - origin) * shared.axisScale);
        }
        for (const uint32_t index : child.indices) patch.indices.push_back(joined[index]);
    }
}

double JoinedPatches::extent() const {
    return std::max<double>(meshopt_simplifyScale(&positions[0].x, positions.size(), sizeof positions[0]), 1e-30);
}

double JoinedPatches::spacingOf(size_t triangles) const {
    double twiceArea = 0;
    for (size_t at = 0; at < patch.indices.size(); at += 3) {
        const glm::dvec3 corner = positions[patch.indices[at]];
        twiceArea += glm::length(glm::cross(glm::dvec3(positions[patch.indices[at + 1]]) - corner,
                                            glm::dvec3(positions[patch.indices[at + 2]]) - corner));
    }
    return std::max(std::sqrt(twiceArea / static_cast<double>(triangles)), extent() * 1e-5);
}

std::vector<uint32_t> JoinedPatches::firstInCubes(double side) const {
    formats::Numbering<glm::ivec3> cubes;
    std::vector<uint32_t> firstOfCube;
    std::vector<uint32_t> firsts;
    for (uint32_t vertex = 0; vertex < positions.size(); ++vertex) {
        const uint32_t cube = cubes.numberOf(glm::floor(glm::dvec3(positions[vertex]) / side));
        if (cube == firstOfCube.size()) firstOfCube.push_back(vertex);
        firsts.push_back(firstOfCube[cube]);
    }
    return firsts;
}

}  // namespace geodrape::models
