#pragma once

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "formats/cloud_reader.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "models/mesh/mesh_tree.hpp"

namespace geodrape::test {

inline void require(bool promise) {
    if (!promise) std::abort();
}

inline std::shared_ptr<const ByteSource> noLinkedFile(const std::string&, std::string_view) {
    return nullptr;
}

/// Unless the input is refused, the mesh must satisfy the invariants of MeshData and build an LOD tree.
inline void tryMesh(const std::function<formats::MeshData(Progress&)>& read) {
    Progress progress;
    formats::MeshData mesh;
    try {
        mesh = read(progress);
    } catch (const InputError&) {
        return;
    }
    require(!mesh.indices.empty() && std::ranges::max(mesh.indices) < mesh.positions.size());
    require(std::ranges::all_of(mesh.positions, formats::isUsable));
    require(mesh.colours.empty() || mesh.colours.size() == mesh.positions.size());
    require(mesh.uvs.empty() || mesh.uvs.size() == mesh.positions.size());
    size_t covered = 0;
    for (const formats::MeshPart& part : mesh.parts) {
        require(part.firstIndex == covered && part.indexCount % 3 == 0);
        covered += part.indexCount;
    }
    require(covered == mesh.indices.size());
    // A tree takes far longer than a parser, so only some inputs get one.
    if (mesh.indices.size() / 3 % 16 != 15) return;
    const auto tree =
        models::buildMeshTree(std::move(mesh), glm::dvec3(1), progress, {.leafTriangles = 4, .innerTriangles = 2});
    const models::TreeNode root = tree->roots().front();
    require(std::isfinite(root.error) && tree->load(root).chunk.attributes.indices.size() == size_t{3} * root.weight);
}

inline void tryCloud(const std::function<std::unique_ptr<formats::CloudReader>()>& open) {
    try {
        const std::unique_ptr<formats::CloudReader> reader = open();
        std::vector<formats::FilePoint> points;
        for (size_t block = 0; block < reader->blockCount(); ++block) {
            reader->readBlock(block, points);
            require(std::ranges::all_of(points, formats::isUsable, &formats::FilePoint::position));
        }
        reader->warnings();
    } catch (const InputError&) {
        return;
    }
}

}  // namespace geodrape::test
