#pragma once

#include <string_view>

#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// The limit on a mesh's vertices, and on its triangles. A mesh is held in memory, with 32-bit indices.
constexpr uint64_t maxMeshElements = 200'000'000;

/// Throws InputError, which names `subject`, for a count of vertices or triangles past the limit.
void requireMeshFits(uint64_t elements, std::string_view subject);

/// A mesh as OBJ and PLY store it: faces with any number of corners, which may give one vertex several UVs or colours.
struct PolygonMesh {
    /// Stands for a corner without a texture coordinate.
    static constexpr uint32_t noUv = UINT32_MAX;

    struct Face {
        uint32_t cornerCount = 0;
        uint32_t material = 0;
    };

    std::vector<glm::dvec3> positions;
    /// One per vertex, or none.
    std::vector<Rgba> colours;
    /// One per vertex, unless `cornerUvs` indexes them. (0, 0) is the texture's top left corner.
    std::vector<glm::vec2> uvs;
    std::vector<Face> faces;
    /// One per face, or none. They override the vertex colours.
    std::vector<Rgba> faceColours;
    /// The vertex indices of all faces, concatenated. All are in range.
    std::vector<uint32_t> corners;
    /// Indices into `uvs`: one per corner, or none.
    std::vector<uint32_t> cornerUvs;
    /// A face whose material is not here is white.
    std::vector<Material> materials;
    std::vector<std::string> warnings;
};

/// Triangulates the faces, splits each vertex that has several UVs or colours, and calls finishMesh().
MeshData toMeshData(PolygonMesh polygons, std::string format, std::string_view subject, const Progress& progress);

/// Every reader's last step. Leaves out the vertices that have no usable position, with their triangles and a warning.
/// Throws InputError, which names `subject`, if no triangle is left.
void finishMesh(MeshData& mesh, std::string_view subject);

}  // namespace geodrape::formats
