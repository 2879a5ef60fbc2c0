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

namespace geodrape {

/// Red, green, blue and alpha as a screen shows them.
using Rgba = std::array<uint8_t, 4>;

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

/// Triangles as their file holds them, with node transforms applied and every instance written out.
struct MeshData {
    /// For people: "OBJ".
    std::string format;
    /// Finite.
    std::vector<glm::dvec3> positions;
    /// One a vertex, or none.
    std::vector<Rgba> colours;
    /// One a vertex, or none. (0, 0) is the texture's top left corner.
    std::vector<glm::vec2> uvs;
    /// Three a triangle, all valid.
    std::vector<uint32_t> indices;
    /// They cover `indices`.
    std::vector<MeshPart> parts;
    /// The format's convention; glTF has y up.
    bool yUp = false;
    /// glTF's CESIUM_RTC centre, not added to the positions.
    std::optional<glm::dvec3> rtcCentre;
    /// Of the vertices as the file lists them, where the reader has since split or joined some.
    std::optional<glm::dvec3> listedMean;
    /// Sentences, without the file's name.
    std::vector<std::string> warnings;
};

}  // namespace geodrape
