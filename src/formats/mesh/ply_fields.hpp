#pragma once

#include <array>
#include <glm/vec3.hpp>

#include "formats/mesh/ply_records.hpp"

namespace geodrape::formats {

/// The indices of three properties that form a vector, such as x, y, z or red, green, blue.
struct PlyTriple {
    std::array<size_t, 3> indices{};
    bool isInteger = false;

    glm::dvec3 of(const PlyRecord& record) const {
        return {record.scalar(indices[0]), record.scalar(indices[1]), record.scalar(indices[2])};
    }
};

/// The vertex element, which has x, y and z. Throws InputError, which names `subject`.
const PlyElement& plyVertices(const PlyHeader& header, std::string_view subject);

std::optional<PlyTriple> findPlyPosition(const PlyElement& element);
std::optional<PlyTriple> findPlyColour(const PlyElement& element);
/// The index of the property that lists the vertices of a face or of triangle strips. Empty for other elements.
std::optional<size_t> findPlyCorners(const PlyElement& element);

}  // namespace geodrape::formats
