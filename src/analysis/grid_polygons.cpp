#include "analysis/grid_polygons.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::analysis {
namespace {

/// By the number of times that the ring winds round the point.
bool surrounds(const GridLine& ring, const glm::dvec2& point) {
    int turns = 0;
    glm::dvec2 from = ring.back() - point;
    for (const glm::dvec2& corner : ring) {
        const glm::dvec2 to = corner - point;
        const double side = from.x * to.y - from.y * to.x;
        if (from.y <= 0 && to.y > 0 && side > 0) ++turns;
        if (from.y > 0 && to.y <= 0 && side < 0) --turns;
        from = to;
    }
    return turns != 0;
}

/// Rings may touch, so the middles of three sides vote.
bool liesWithin(const GridLine& ring, const GridLine& other) {
    int votes = 0;
    for (size_t third = 0; third < 3; ++third) {
        const size_t side = third * ring.size() / 3;
        votes += surrounds(other, (ring[side] + ring[(side + 1) % ring.size()]) / 2.0) ? 1 : 0;
    }
    return votes >= 2;
}

}  // namespace

GridLine lineInGrid(std::span<const geo::Geodetic> places, const MapGrid* grid) {
    const double turn = grid == nullptr ? 360 : grid->isProjected() ? 0 : 360 / grid->crs().unit;
    GridLine line;
    for (const geo::Geodetic& place : places) {
        glm::dvec2 point = grid != nullptr ? glm::dvec2(grid->toGrid(place)) : glm::dvec2(place.lonDeg, place.latDeg);
        if (turn > 0 && !line.empty()) point.x += turn * std::round((line.back().x - point.x) / turn);
        line.push_back(point);
    }
    return line;
}

std::vector<GridPolygon> polygonsInGrid(Measurement outline, std::span<const geo::Geodetic> placed,
                                        const MapGrid* grid) {
    if (!placed.empty()) outline.points.assign(placed.begin(), placed.end());
    std::vector<std::pair<double, GridLine>> rings;
    const auto add = [&](const std::vector<geo::Geodetic>& places) {
        GridLine ring = lineInGrid(places, grid);
        if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
        if (ring.size() < 3) return;
        const double area = std::abs(signedArea(ring));
        rings.emplace_back(std::isnan(area) ? 0 : area, std::move(ring));
    };
    add(outline.points);
    std::ranges::for_each(outline.moreRings, add);
    // With the largest first, a ring's parent is the last one before it that holds it.
    std::ranges::stable_sort(rings, std::greater(), [](const auto& ring) { return ring.first; });

    std::vector<GridPolygon> polygons;
    std::vector<std::optional<size_t>> polygonOfOuterRing(rings.size());
    for (size_t i = 0; i < rings.size(); ++i) {
        size_t afterParent = i;
        while (afterParent > 0 && !liesWithin(rings[i].second, rings[afterParent - 1].second)) --afterParent;
        if (afterParent > 0 && polygonOfOuterRing[afterParent - 1]) {
            polygons[*polygonOfOuterRing[afterParent - 1]].push_back(rings[i].second);
        } else {
            polygonOfOuterRing[i] = polygons.size();
            polygons.push_back({rings[i].second});
        }
    }
    return polygons;
}

double signedArea(const GridLine& ring) {
    double twice = 0;
    for (size_t i = 2; i < ring.size(); ++i) {
        const glm::dvec2 one = ring[i - 1] - ring[0];
        const glm::dvec2 two = ring[i] - ring[0];
        twice += one.x * two.y - one.y * two.x;
    }
    return twice / 2;
}

}  // namespace geodrape::analysis
