#pragma once

#include <array>
#include <glm/ext/vector_int2_sized.hpp>

#include "formats/mesh_data.hpp"
#include "vectors/geometry/plane.hpp"

namespace geodrape {

/// What a vertex is drawn with.
struct Pen {
    /// With an alpha of 0, the ink's.
    Rgba ownColour{};
    uint16_t ink = 0;
    /// A pixel takes translucent paint of one rank only once, and none from under a higher fill.
    uint16_t rank = 0;
};

/// A point on a line's centre. The vertex shader moves it out to the edge, since only there is the width known.
struct StrokeVertex {
    /// From 0 to 1 across the block.
    glm::vec2 at;
    /// The unit directions of the segments that meet here, times 32767. They differ at a mitre.
    glm::i16vec2 arriving;
    glm::i16vec2 leaving;
    Pen pen;
    /// The distance along the line, in blocks.
    float along;
    /// In 1/64 pixel; 0 for the ink's.
    uint16_t ownWidth;
    /// Left or right of the centre, and behind or beyond the end: -1, 0 or 1. The fragment shader rounds a cap.
    int8_t side;
    int8_t cap;
};
static_assert(sizeof(StrokeVertex) == 32);

struct StrokeShape {
    Pen pen;
    uint16_t ownWidth = 0;
    bool hasCaps = true;
    /// A sharper bend is rounded.
    double sharpestMitreDeg = 50;
    /// Longer segments are divided, so that the width can follow the perspective.
    double longestSegment = 0.125;
};

/// Adds to one triangle strip, in which pieces are joined by triangles with no area.
void addStroke(const Path& path, const StrokeShape& shape, std::vector<StrokeVertex>& strip);
/// A line of no length with two caps.
void addDot(const glm::dvec2& at, const StrokeShape& shape, std::vector<StrokeVertex>& strip);

}  // namespace geodrape
