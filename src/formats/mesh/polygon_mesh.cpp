#include "formats/mesh/polygon_mesh.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/mesh/numbering.hpp"
#include "formats/mesh/triangulation.hpp"
#include "formats/mesh/vertex_values.hpp"

namespace geodrape::formats {
namespace {

constexpr Rgba opaqueWhite{255, 255, 255, 255};

/// Turns per-corner UVs and per-face colours into vertex attributes. A vertex keeps its first combination of them, and
/// is duplicated for each other one.
void splitVerticesByAttributes(PolygonMesh& mesh) {
    struct VertexVariant {
        uint32_t vertex;
        glm::vec2 uv;
        Rgba colour;
    };
    const size_t listed = mesh.positions.size();
    const bool uvsByCorner = !mesh.cornerUvs.empty();
    std::vector<glm::vec2> uvs = uvsByCorner ? std::vector(listed, glm::vec2(0)) : mesh.uvs;
    if (!mesh.faceColours.empty()) mesh.colours.assign(listed, opaqueWhite);
    std::vector<bool> seen(listed);
    Numbering<VertexVariant> copies;

    size_t corner = 0;
    for (size_t face = 0; face < mesh.faces.size(); ++face) {
        for (const size_t end = corner + mesh.faces[face].cornerCount; corner < end; ++corner) {
            const uint32_t vertex = mesh.corners[corner];
            const VertexVariant current{vertex, uvs.empty() ? glm::vec2(0) : uvs[vertex],
                                        mesh.colours.empty() ? opaqueWhite : mesh.colours[vertex]};
            VertexVariant wanted = current;
            if (uvsByCorner && mesh.cornerUvs[corner] != PolygonMesh::noUv)
                wanted.uv = mesh.uvs[mesh.cornerUvs[corner]];
            if (!mesh.faceColours.empty()) wanted.colour = mesh.faceColours[face];
            if (!seen[vertex]) {
                seen[vertex] = true;
                if (!uvs.empty()) uvs[vertex] = wanted.uv;
                if (!mesh.colours.empty()) mesh.colours[vertex] = wanted.colour;
            } else if (wanted.uv != current.uv || wanted.colour != current.colour) {
                mesh.corners[corner] = static_cast<uint32_t>(listed) + copies.numberOf(wanted);
            }
        }
    }
    mesh.positions.reserve(listed + copies.keys().size());
    for (const VertexVariant& copy : copies.keys()) {
        mesh.positions.push_back(mesh.positions[copy.vertex]);
        if (!uvs.empty()) uvs.push_back(copy.uv);
        if (!mesh.colours.empty()) mesh.colours.push_back(copy.colour);
    }
    mesh.uvs = std::move(uvs);
}

void addTriangles(const PolygonMesh& polygons, MeshData& mesh, const Progress& progress) {
    std::span<const uint32_t> corners = polygons.corners;
    std::optional<uint32_t> material;
    size_t tooShort = 0;
    size_t tooIntricate = 0;
    for (const PolygonMesh::Face& face : polygons.faces) {
        progress.throwIfCancelled();
        if (face.material != material) {
            material = face.material;
            mesh.parts.push_back(
                {static_cast<uint32_t>(mesh.indices.size()), 0,
                 face.material < polygons.materials.size() ? polygons.materials[face.material] : Material()});
        }
        if (face.cornerCount < 3) ++tooShort;
        if (!triangulate(corners.first(face.cornerCount), polygons.positions, mesh.indices)) ++tooIntricate;
        corners = corners.subspan(face.cornerCount);
        mesh.parts.back().indexCount = static_cast<uint32_t>(mesh.indices.size()) - mesh.parts.back().firstIndex;
    }
    if (tooShort > 0) {
        mesh.warnings.push_back(fmt::format("Faces with fewer than three corners are left out: {}.", tooShort));
    }
    if (tooIntricate > 0) {
        mesh.warnings.push_back(
            fmt::format("Faces too intricate to fill exactly are filled as fans: {}.", tooIntricate));
    }
}

void dropUnusableVertices(MeshData& mesh) {
    constexpr uint32_t dropped = UINT32_MAX;
    std::vector<uint32_t> renumbered(mesh.positions.size(), dropped);
    uint32_t kept = 0;
    for (size_t vertex = 0; vertex < renumbered.size(); ++vertex) {
        if (!isUsable(mesh.positions[vertex])) continue;
        mesh.positions[kept] = mesh.positions[vertex];
        if (!mesh.colours.empty()) mesh.colours[kept] = mesh.colours[vertex];
        if (!mesh.uvs.empty()) mesh.uvs[kept] = mesh.uvs[vertex];
        renumbered[vertex] = kept++;
    }
    mesh.positions.resize(kept);
    if (!mesh.colours.empty()) mesh.colours.resize(kept);
    if (!mesh.uvs.empty()) mesh.uvs.resize(kept);

    uint32_t written = 0;
    for (MeshPart& part : mesh.parts) {
        const uint32_t first = std::exchange(part.firstIndex, written);
        for (uint32_t at = first; at < first + part.indexCount; at += 3) {
            const std::array triangle{renumbered[mesh.indices[at]], renumbered[mesh.indices[at + 1]],
                                      renumbered[mesh.indices[at + 2]]};
            if (std::ranges::count(triangle, dropped) > 0) continue;
            for (const uint32_t vertex : triangle) mesh.indices[written++] = vertex;
        }
        part.indexCount = written - part.firstIndex;
    }
    mesh.indices.resize(written);
    mesh.warnings.push_back(fmt::format("Vertices without a usable position are left out, with their triangles: {}.",
                                        renumbered.size() - kept));
}

}  // namespace

void requireMeshFits(uint64_t elements, std::string_view subject) {
    if (elements <= maxMeshElements) return;
    throw InputError(subject, fmt::format("it has more than {} million vertices or triangles, the limit for one mesh",
                                          maxMeshElements / 1'000'000));
}

MeshData toMeshData(PolygonMesh polygons, std::string format, std::string_view subject, const Progress& progress) {
    uint64_t triangles = 0;
    for (const PolygonMesh::Face& face : polygons.faces) triangles += std::max(face.cornerCount, 2U) - 2;
    requireMeshFits(triangles, subject);

    MeshData mesh;
    mesh.format = std::move(format);
    mesh.warnings = std::move(polygons.warnings);
    mesh.listedMean = meanOf(polygons.positions);
    if (!polygons.cornerUvs.empty() || !polygons.faceColours.empty()) splitVerticesByAttributes(polygons);
    mesh.indices.reserve(triangles * 3);
    addTriangles(polygons, mesh, progress);
    mesh.positions = std::move(polygons.positions);
    mesh.colours = std::move(polygons.colours);
    mesh.uvs = std::move(polygons.uvs);
    finishMesh(mesh, subject);
    return mesh;
}

void finishMesh(MeshData& mesh, std::string_view subject) {
    if (mesh.indices.empty()) throw InputError(subject, "it holds no triangles");
    if (!std::ranges::all_of(mesh.positions, isUsable)) dropUnusableVertices(mesh);
    if (mesh.indices.empty()) throw InputError(subject, "none of its triangles has a usable position");
    std::erase_if(mesh.parts, [](const MeshPart& part) { return part.indexCount == 0; });
    for (glm::vec2& uv : mesh.uvs) {
        if (!std::isfinite(uv.x) || !std::isfinite(uv.y)) uv = glm::vec2(0);
    }
    if (!mesh.uvs.empty()) return;
    for (MeshPart& part : mesh.parts) part.material.texture = nullptr;
}

}  // namespace geodrape::formats
