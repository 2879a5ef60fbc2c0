#include "terrain/ground.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::terrain {
namespace {

const GroundNode& leafAt(const Ground& ground, const FacePoint& point) {
    const GroundNode* node = &ground.nodes[point.face];
    while (node->firstChild != 0) {
        const glm::dvec2 share = node->id.shareOf(point.at);
        node = &ground.nodes[node->firstChild + (share.x < 0.5 ? 0 : 1) + (share.y < 0.5 ? 0 : 2)];
    }
    return *node;
}

/// Widens `range` by the heights under a node within `area`, which is in the coordinates of the node's face.
void widen(HeightRange& range, const Ground& ground, const GroundNode& node, const geo::Box& area) {
    const glm::dvec2 low = node.id.shareOf(area.min);
    const glm::dvec2 high = node.id.shareOf(area.max);
    if (low.x > 1 || low.y > 1 || high.x < 0 || high.y < 0) return;
    if (node.firstChild == 0 || std::max(high.x - low.x, high.y - low.y) > 3) return range.include(node.range);
    if (node.range.lowestM >= range.lowestM && node.range.highestM <= range.highestM) return;
    for (size_t y = low.y > 0.5 ? 1 : 0; y <= (high.y < 0.5 ? 0 : 1); ++y) {
        for (size_t x = low.x > 0.5 ? 1 : 0; x <= (high.x < 0.5 ? 0 : 1); ++x)
            widen(range, ground, ground.nodes[node.firstChild + 2 * y + x], area);
    }
}

}  // namespace

double Ground::heightM(double latDeg, double lonDeg) const {
    const FacePoint point = toFace(upAt(geo::Geodetic{latDeg, lonDeg}));
    const GroundNode& leaf = leafAt(*this, point);
    return leaf.heights ? leaf.heights->heightM(point.at) : 0;
}

bool Ground::hasData(double latDeg, double lonDeg) const {
    const FacePoint point = toFace(upAt(geo::Geodetic{latDeg, lonDeg}));
    const GroundNode& leaf = leafAt(*this, point);
    return leaf.heights && leaf.heights->hasData(point.at);
}

HeightRange Ground::range() const {
    HeightRange all = nodes[0].range;
    for (int face = 1; face < cubeFaces; ++face) all.include(nodes[face].range);
    return all;
}

HeightRange Ground::rangeOver(const geo::GeoBox& box) const {
    // The edges of a small box are nearly straight on a face.
    constexpr double smallDeg = 12;
    const HeightRange all = range();
    if (all.lowestM == all.highestM || std::max(box.widthDeg(), box.northDeg - box.southDeg) > smallDeg) return all;
    std::array<glm::dvec3, 4> corners{};
    for (size_t i = 0; i < 4; ++i)
        corners[i] = upAt(geo::Geodetic{i < 2 ? box.southDeg : box.northDeg, i % 2 == 0 ? box.westDeg : box.eastDeg});

    HeightRange found{INFINITY, -INFINITY};
    for (int face = 0; face < cubeFaces; ++face) {
        // A face reaches 55 degrees from its middle, and the box some more.
        if (corners[0][face / 2] * (face % 2 == 0 ? 1 : -1) < 0.3) continue;
        geo::Box area;
        for (const glm::dvec3& corner : corners) {
            const std::optional<glm::dvec2> at = onFace(face, corner);
            if (!at) break;
            area.include(glm::dvec3(*at, 0));
        }
        if (area.empty()) continue;
        const double bulge = 0.04 * std::max(area.size().x, area.size().y);
        widen(found, *this, nodes[face], {area.min - bulge, area.max + bulge});
    }
    return found;
}

}  // namespace geodrape::terrain
