#include "vectors/geometry/coverage_raster.hpp"

#include <algorithm>

namespace geodrape::vectors {

void CoverageRaster::addPoint(const glm::dvec2& at, const VertexStyle& vertexStyle) {
    if (!Rect::unit().owns(at)) return;
    cells_.resize(cellsAcross * cellsAcross);
    const glm::ivec2 cell(at * double{cellsAcross});
    cells_[cell.y * cellsAcross + cell.x] = vertexStyle;
}

void CoverageRaster::addBox(const Rect& box, const VertexStyle& vertexStyle) {
    const glm::ivec2 first(glm::floor(box.min * double{cellsAcross}));
    const glm::ivec2 last(glm::floor(box.max * double{cellsAcross}));
    for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) addPoint((glm::dvec2(x, y) + 0.5) / double{cellsAcross}, vertexStyle);
    }
}

void CoverageRaster::addLine(std::span<const glm::dvec2> line, const VertexStyle& vertexStyle) {
    for (const Path& path : clipLine(line, Rect::unit())) {
        for (size_t i = 1; i < path.size(); ++i) {
            const int steps = 1 + static_cast<int>((path[i].z - path[i - 1].z) * cellsAcross);
            for (int step = 0; step <= steps; ++step) {
                addPoint(glm::mix(path[i - 1], path[i], static_cast<double>(step) / steps), vertexStyle);
            }
        }
    }
}

void CoverageRaster::addTriangles(std::vector<FillVertex>& fills) const {
    std::vector<std::optional<VertexStyle>> left = cells_;
    for (int first = 0; first < static_cast<int>(left.size()); ++first) {
        if (!left[first]) continue;
        const VertexStyle vertexStyle = *left[first];
        const auto isSame = [&](const std::optional<VertexStyle>& cell) {
            return cell && cell->drawStyle == vertexStyle.drawStyle && cell->ownColour == vertexStyle.ownColour;
        };
        const glm::ivec2 corner(first % cellsAcross, first / cellsAcross);
        glm::ivec2 size(1, 0);
        while (corner.x + size.x < cellsAcross && isSame(left[first + size.x])) ++size.x;
        for (; corner.y + size.y < cellsAcross; ++size.y) {
            const auto row = std::span(left).subspan(first + size.y * cellsAcross, size.x);
            if (!std::ranges::all_of(row, isSame)) break;
            std::ranges::fill(row, std::nullopt);
        }
        constexpr double side = 1.0 / cellsAcross;
        addRectangle({glm::dvec2(corner) * side, glm::dvec2(corner + size) * side}, vertexStyle, fills);
    }
}

void addRectangle(const Rect& rect, const VertexStyle& vertexStyle, std::vector<FillVertex>& fills) {
    const glm::dvec2 topRight(rect.max.x, rect.min.y);
    const glm::dvec2 bottomLeft(rect.min.x, rect.max.y);
    for (const glm::dvec2& corner : {rect.min, topRight, rect.max, rect.min, rect.max, bottomLeft}) {
        fills.push_back({corner, vertexStyle});
    }
}

}  // namespace geodrape::vectors
