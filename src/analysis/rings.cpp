#include "analysis/rings.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/site_plan.hpp"
#include "geo/box.hpp"
#include "geo/geodesic.hpp"

namespace geodrape::analysis {
namespace {

/// A corner within a tenth of a millimetre of a side is on it, whichever way it has been rounded.
constexpr double touchingRad = 1e-4 / geo::equatorRadiusM;

/// An arc between two verticals.
struct Side {
    glm::dvec3 from;
    glm::dvec3 to;
    size_t ring;
    geo::Box box;

    bool separates(const Side& other) const {
        const glm::dvec3 normal = glm::normalize(glm::cross(from, to - from));
        const double one = glm::dot(normal, other.from - from);
        const double two = glm::dot(normal, other.to - from);
        return std::min(one, two) < -touchingRad && std::max(one, two) > touchingRad;
    }
    bool crosses(const Side& other) const {
        // Two great circles also meet on the far side of the Earth.
        if (separates(other) && other.separates(*this) && glm::dot(from + to, other.from + other.to) > 0) return true;
        // A ring that passes a corner twice.
        return ring == other.ring && from == other.from;
    }
};

std::vector<Side> sidesOf(std::span<const Ring> rings) {
    std::vector<Side> sides;
    for (size_t ring = 0; ring < rings.size(); ++ring) {
        for (size_t i = 0; i < rings[ring].size(); ++i) {
            Side side{geo::upAt(rings[ring][i]), geo::upAt(rings[ring][(i + 1) % rings[ring].size()]), ring, {}};
            if (side.from == side.to) continue;
            const double bow = glm::dot(side.to - side.from, side.to - side.from) / 2;
            side.box = {glm::min(side.from, side.to) - bow, glm::max(side.from, side.to) + bow};
            sides.push_back(side);
        }
    }
    return sides;
}

bool encloses(std::span<const glm::dvec2> ring, const glm::dvec2& at) {
    bool inside = false;
    for (size_t i = 0; i < ring.size(); ++i) {
        const glm::dvec2& from = ring[i];
        const glm::dvec2& to = ring[(i + 1) % ring.size()];
        if ((from.y > at.y) != (to.y > at.y))
            inside ^= at.x < std::lerp(from.x, to.x, (at.y - from.y) / (to.y - from.y));
    }
    return inside;
}

/// A point a millimetre inside the ring, beside its longest side. Its corners may lie on other rings.
glm::dvec2 pointJustInside(std::span<const glm::dvec2> ring) {
    glm::dvec2 middle = ring.front();
    glm::dvec2 along(0);
    for (size_t i = 0; i < ring.size(); ++i) {
        const glm::dvec2 side = ring[(i + 1) % ring.size()] - ring[i];
        if (glm::length(side) <= glm::length(along)) continue;
        along = side;
        middle = ring[i] + side / 2.0;
    }
    const glm::dvec2 aside = glm::dvec2(-along.y, along.x) * (1e-3 / std::max(glm::length(along), 1e-9));
    return encloses(ring, middle + aside) ? middle + aside : middle - aside;
}

}  // namespace

bool ringsCross(std::span<const Ring> rings) {
    std::vector<Side> sides = sidesOf(rings);
    geo::Box all;
    for (const Side& side : sides) all.include(side.from);
    const glm::dvec3 size = all.size();
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    std::ranges::sort(sides, {}, [&](const Side& side) { return side.box.min[axis]; });
    for (size_t i = 0; i < sides.size(); ++i) {
        for (size_t j = i + 1; j < sides.size() && sides[j].box.min[axis] <= sides[i].box.max[axis]; ++j) {
            if (sides[i].crosses(sides[j])) return true;
        }
    }
    return false;
}

std::vector<bool> findHoles(std::span<const Ring> rings) {
    std::vector<bool> isHole(rings.size());
    if (rings.size() < 2) return isHole;
    Ring corners;
    for (const Ring& ring : rings) corners.insert(corners.end(), ring.begin(), ring.end());
    const SitePlan plan = SitePlan::among(corners);
    std::vector<std::vector<glm::dvec2>> onPlan(rings.size());
    std::vector<double> areasM2;
    for (size_t i = 0; i < rings.size(); ++i) {
        for (const geo::Geodetic& corner : rings[i]) onPlan[i].push_back(plan.toPlan(corner));
        areasM2.push_back(geo::areaM2(rings[i]));
    }
    for (size_t i = 0; i < rings.size(); ++i) {
        if (onPlan[i].empty()) continue;
        const glm::dvec2 inside = pointJustInside(onPlan[i]);
        for (size_t other = 0; other < rings.size(); ++other) {
            const bool isLarger = std::pair(areasM2[other], other) > std::pair(areasM2[i], i);
            if (isLarger && encloses(onPlan[other], inside)) isHole[i].flip();
        }
    }
    return isHole;
}

double enclosedAreaM2(std::span<const Ring> rings) {
    const std::vector<bool> isHole = findHoles(rings);
    double sumM2 = 0;
    for (size_t i = 0; i < rings.size(); ++i) sumM2 += (isHole[i] ? -1 : 1) * geo::areaM2(rings[i]);
    return sumM2;
}

double perimeterM(std::span<const Ring> rings) {
    double sumM = 0;
    for (const Ring& ring : rings) {
        for (size_t i = 0; i < ring.size(); ++i) sumM += geo::geodesicM(ring[i], ring[(i + 1) % ring.size()]);
    }
    return sumM;
}

}  // namespace geodrape::analysis
