#include "vectors/geometry/specks.hpp"

#include <algorithm>

namespace geodrape {

void Specks::addPoint(const glm::dvec2& at, const Pen& pen) {
    if (!Rect::unit().owns(at)) return;
    cells_.resize(cellsAcross * cellsAcross);
    const glm::ivec2 cell(at * double{cellsAcross});
    cells_[cell.y * cellsAcross + cell.x] = pen;
}

void Specks::addBox(const Rect& box, const Pen& pen) {
    const glm::ivec2 first(glm::floor(box.min * double{cellsAcross}));
    const glm::ivec2 last(glm::floor(box.max * double{cellsAcross}));
    for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) addPoint((glm::dvec2(x, y) + 0.5) / double{cellsAcross}, pen);
    }
}

void Specks::addLine(std::span<const glm::dvec2> line, const Pen& pen) {
    for (const Path& path : clipLine(line, Rect::unit())) {
        for (size_t i = 1; i < path.size(); ++i) {
            const int steps = 1 + static_cast<int>((path[i].z - path[i - 1].z) * cellsAcross);
            for (int step = 0; step <= steps; ++step) {
                addPoint(glm::mix(path[i - 1], path[i], static_cast<double>(step) / steps), pen);
            }
        }
    }
}

void Specks::addTriangles(std::vector<FillVertex>& fills) const {
    std::vector<std::optional<Pen>> left = cells_;
    for (int first = 0; first < static_cast<int>(left.size()); ++first) {
        if (!left[first]) continue;
        const Pen pen = *left[first];
        const auto isSame = [&](const std::optional<Pen>& cell) {
            return cell && cell->ink == pen.ink && cell->ownColour == pen.ownColour;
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
        addRectangle({glm::dvec2(corner) * side, glm::dvec2(corner + size) * side}, pen, fills);
    }
}

void addRectangle(const Rect& rect, const Pen& pen, std::vector<FillVertex>& fills) {
    const glm::dvec2 topRight(rect.max.x, rect.min.y);
    const glm::dvec2 bottomLeft(rect.min.x, rect.max.y);
    for (const glm::dvec2& corner : {rect.min, topRight, rect.max, rect.min, rect.max, bottomLeft}) {
        fills.push_back({corner, pen});
    }
}

}  // namespace geodrape
