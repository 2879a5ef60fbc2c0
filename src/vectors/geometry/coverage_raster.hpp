#pragma once

#include "vectors/render_tile.hpp"

namespace geodrape::vectors {

/// A coarse raster for those features of a render tile (a map square of vector geometry) that are too small or too many
/// for triangles of their own. It bounds the tile's cost however many features there are, and none of them vanishes.
class CoverageRaster {
public:
    static constexpr int cellsAcross = 256;

    /// These take the render tile's coordinates, and ignore what lies outside it.
    void addPoint(const glm::dvec2& at, const VertexStyle& vertexStyle);
    void addBox(const Rect& box, const VertexStyle& vertexStyle);
    void addLine(std::span<const glm::dvec2> line, const VertexStyle& vertexStyle);
    /// Writes the raster as rectangles, greedily merging cells of equal style.
    void addTriangles(std::vector<FillVertex>& fills) const;

private:
    std::vector<std::optional<VertexStyle>> cells_;
};

void addRectangle(const Rect& rect, const VertexStyle& vertexStyle, std::vector<FillVertex>& fills);

}  // namespace geodrape::vectors
