#pragma once

#include <string_view>

#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape {

/// The most vertices, and the most triangles, of a mesh. It is held in memory, with 32-bit indices.
constexpr uint64_t maxMeshElements = 200'000'000;

/// Throws InputError, which names `subject`, for a count of vertices or triangles past the limit.
void requireMeshFits(uint64_t elements, std::string_view subject);

/// A mesh as OBJ and PLY hold it: faces of any size, whose corners may dress one vertex in several ways.
struct PolygonMesh {
    /// Stands for a corner without a texture coordinate.
    static constexpr uint32_t noUv = UINT32_MAX;

    struct Face {
        uint32_t cornerCount = 0;
        uint32_t material = 0;
    };

    std::vector<glm::dvec3> positions;
    /// One a vertex, or none.
    std::vector<Rgba> colours;
    /// One a vertex, unless `cornerUvs` picks from them. (0, 0) is the texture's top left corner.
    std::vector<glm::vec2> uvs;
    std::vector<Face> faces;
    /// One a face, or none. They take the place of the vertices' colours.
    std::vector<Rgba> faceColours;
    /// Valid indices of the vertices of all faces in a row.
    std::vector<uint32_t> corners;
    /// One a corner, or none.
    std::vector<uint32_t> cornerUvs;
    /// A face whose material is not here is white.
    std::vector<Material> materials;
    std::vector<std::string> warnings;
};

/// Triangulates the faces, and copies a vertex for each further way in which it is dressed. Ends in finishMesh().
MeshData toMeshData(PolygonMesh polygons, std::string format, std::string_view subject, const Progress& progress);

/// Every reader's last step. Leaves out the vertices that have no usable position, with their triangles and a warning.
/// Throws InputError, which names `subject`, if no triangle is left.
void finishMesh(MeshData& mesh, std::string_view subject);

}  // namespace geodrape
