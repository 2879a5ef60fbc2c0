#pragma once

#include "formats/mesh/words.hpp"

namespace geodrape {

struct ObjVertex {
    glm::dvec3 position;
    std::optional<glm::dvec3> colour;
};

/// What follows "v": a position, then perhaps a weight, which only curves use, or a colour.
inline std::optional<ObjVertex> parseObjVertex(Words words) {
    const std::optional<glm::dvec3> position = words.threeNumbers();
    if (!position) return std::nullopt;
    return ObjVertex{*position, words.threeNumbers()};
}

}  // namespace geodrape
