#pragma once

#include "formats/mesh/word_scanner.hpp"

namespace geodrape::formats {

struct ObjVertex {
    glm::dvec3 position;
    std::optional<glm::dvec3> colour;
};

/// Parses what follows "v": a position, then perhaps a colour or a weight. The weight is for curves, and is ignored.
inline std::optional<ObjVertex> parseObjVertex(WordScanner words) {
    const std::optional<glm::dvec3> position = words.threeNumbers();
    if (!position) return std::nullopt;
    return ObjVertex{*position, words.threeNumbers()};
}

}  // namespace geodrape::formats
