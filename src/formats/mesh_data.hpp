#pragma once

#include <array>
#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/image.hpp"

namespace geodrape::formats {

/// An 8-bit sRGB colour with alpha.
using Rgba = std::array<uint8_t, 4>;

/// The base colour and texture of a part of a mesh.
struct Material {
    /// Multiplies the texture and the vertex colours.
    Rgba colour{255, 255, 255, 255};
    std::shared_ptr<const Image> texture;
};

/// A run of indices with one material.
struct MeshPart {
    uint32_t firstIndex = 0;
    uint32_t indexCount = 0;
    Material material;
};

/// A triangle mesh in its file's own coordinates, with node transforms applied and every instance expanded.
struct MeshData {
    /// The format's name for display, such as "OBJ".
    std::string format;
    /// All are finite.
    std::vector<glm::dvec3> positions;
    /// One per vertex, or none.
    std::vector<Rgba> colours;
    /// One per vertex, or none. (0, 0) is the texture's top left corner.
    std::vector<glm::vec2> uvs;
    /// Three per triangle, all in range.
    std::vector<uint32_t> indices;
    /// Together the parts cover all of `indices`.
    std::vector<MeshPart> parts;
    /// Whether the format's convention is y up, as in glTF.
    bool yUp = false;
    /// glTF's CESIUM_RTC centre, not added to the positions.
    std::optional<glm::dvec3> rtcCentre;
    /// The mean of the vertices as the file lists them, before the reader split or welded any.
    std::optional<glm::dvec3> listedMean;
    /// Warnings for the user, without the file's name.
    std::vector<std::string> warnings;
};

}  // namespace geodrape::formats
