#pragma once

#include <array>
#include <glm/ext/vector_int2_sized.hpp>

#include "formats/mesh_data.hpp"
#include "vectors/geometry/plane.hpp"

namespace geodrape::vectors {

/// The style attributes that each fill and stroke vertex carries.
struct VertexStyle {
    /// Overrides the draw style's colour, unless its alpha is 0.
    formats::Rgba ownColour{};
    /// An index from drawStyleIndex().
    uint16_t drawStyle = 0;
    /// The drawing order, used as depth. A pixel blends each rank only once, and no rank that lies under a fill of
    /// higher rank.
    uint16_t rank = 0;
};

/// A point on a line's centre. The vertex shader extrudes it to the edge, since the width depends on the view.
struct StrokeVertex {
    /// The position, from 0 to 1 across the render tile (the map square that the vertex belongs to).
    glm::vec2 at;
    /// The unit directions of the segments that meet here, times 32767. They differ at a mitre.
    glm::i16vec2 arriving;
    glm::i16vec2 leaving;
    VertexStyle vertexStyle;
    /// The distance along the line, in render tile widths.
    float along;
    /// Overrides the draw style's width, in 1/64 pixel, unless it is 0.
    uint16_t ownWidth;
    /// Which way to extrude, as -1, 0 or 1: `side` across the line, and `cap` along it past an end. The fragment shader
    /// rounds a cap.
    int8_t side;
    int8_t cap;
};
static_assert(sizeof(StrokeVertex) == 32);

/// How a line is turned into a triangle strip.
struct StrokeShape {
    VertexStyle vertexStyle;
    uint16_t ownWidth = 0;
    bool hasCaps = true;
    /// A sharper bend is rounded.
    double sharpestMitreDeg = 50;
    /// A segment longer than this, in render tile widths, is divided, so that the width can follow the perspective.
    double longestSegment = 0.125;
};

/// Appends a line to a triangle strip, in which separate lines are joined by degenerate triangles.
void addStroke(const Path& path, const StrokeShape& shape, std::vector<StrokeVertex>& strip);
/// Appends a dot: a line of no length with two round caps.
void addDot(const glm::dvec2& at, const StrokeShape& shape, std::vector<StrokeVertex>& strip);

}  // namespace geodrape::vectors
