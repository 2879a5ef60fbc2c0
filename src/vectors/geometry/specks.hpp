#pragma once

#include "vectors/block.hpp"

namespace geodrape {

/// A coarse picture of a block's features that are too small or too many for triangles of their own.
/// So a block's cost is bounded however many there are, and none of them vanishes.
class Specks {
public:
    static constexpr int cellsAcross = 256;

    /// In the block's coordinates; what lies outside is passed over.
    void addPoint(const glm::dvec2& at, const Pen& pen);
    void addBox(const Rect& box, const Pen& pen);
    void addLine(std::span<const glm::dvec2> line, const Pen& pen);
    /// As rectangles, each as many equal cells as can be joined simply.
    void addTriangles(std::vector<FillVertex>& fills) const;

private:
    std::vector<std::optional<Pen>> cells_;
};

void addRectangle(const Rect& rect, const Pen& pen, std::vector<FillVertex>& fills);

}  // namespace geodrape
