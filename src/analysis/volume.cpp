#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "analysis/tools.hpp"
#include "geo/geodesic.hpp"

namespace geodrape {
namespace {

using Ring = std::vector<glm::dvec2>;

bool encloses(const Ring& ring, const glm::dvec2& at) {
    bool inside = false;
    for (size_t i = 0; i < ring.size(); ++i) {
        const glm::dvec2& from = ring[i];
        const glm::dvec2& to = ring[(i + 1) % ring.size()];
        if ((from.y > at.y) != (to.y > at.y))
            inside ^= at.x < std::lerp(from.x, to.x, (at.y - from.y) / (to.y - from.y));
    }
    return inside;
}

/// By least squares: the slopes to the east and north, and the height in the plan's middle. NaN with no heights.
glm::dvec3 fitPlane(const Ring& ring, std::span<const Geodetic> corners) {
    // A trace of stiffness keeps the plane level across corners that lie in a line.
    glm::dmat3 products(1e-9, 0, 0, 0, 1e-9, 0, 0, 0, 0);
    glm::dvec3 sums(0);
    for (size_t i = 0; i < ring.size(); ++i) {
        if (std::isnan(corners[i].heightM)) continue;
        products += glm::outerProduct(glm::dvec3(ring[i], 1), glm::dvec3(ring[i], 1));
        sums += glm::dvec3(ring[i], 1) * corners[i].heightM;
    }
    return products[2].z > 0 ? glm::inverse(products) * sums : glm::dvec3(NAN);
}

}  // namespace

bool crossesItself(std::span<const Geodetic> corners) {
    const auto up = [&](size_t i) { return upAt(corners[i % corners.size()]); };
    const auto straddles = [&](size_t side, size_t other) {
        const glm::dvec3 normal = glm::cross(up(side), up(side + 1) - up(side));
        return glm::dot(normal, up(other) - up(side)) * glm::dot(normal, up(other + 1) - up(side)) < 0;
    };
    for (size_t i = 0; i < corners.size(); ++i) {
        for (size_t j = i + 2; j < corners.size() - (i == 0 ? 1 : 0); ++j) {
            if (straddles(i, j) && straddles(j, i)) return true;
        }
    }
    return false;
}

Earthworks measureVolume(std::span<const Geodetic> corners, std::optional<double> baseM, World& world,
                         Progress& progress) {
    const SitePlan plan = SitePlan::among(corners);
    Ring ring;
    double radiusM = 0;
    for (const Geodetic& corner : corners) {
        ring.push_back(plan.toPlan(corner));
        radiusM = std::max({radiusM, std::abs(ring.back().x), std::abs(ring.back().y)});
    }
    const SiteGrid grid =
        SiteGrid::around(plan, radiusM, std::min(world.finestM(plan.middle(), radiusM), radiusM / 200), 750);
    double inside = 0;
    const std::vector<double> heightsM = heightsOver(grid, world, progress, 0, 1, [&](const glm::dvec2& at) {
        const bool isInside = encloses(ring, at);
        inside += isInside ? 1 : 0;
        return isInside;
    });

    const glm::dvec3 plane = baseM ? glm::dvec3(0, 0, *baseM) : fitPlane(ring, corners);
    double known = 0;
    glm::dvec2 sumsM(0);
    for (size_t i = 0; i < heightsM.size(); ++i) {
        const double overM = heightsM[i] - glm::dot(plane, glm::dvec3(grid.toPlan(grid.cellAt(i)), 1));
        if (std::isnan(overM)) continue;
        ++known;
        sumsM += glm::max(glm::dvec2(overM, -overM), 0.0);
    }
    if (known == 0) return {};
    // The cells stand for the true area, which their stepped outline only nears.
    const double cellM2 = areaM2(corners) / inside;
    return {sumsM.x * cellM2, sumsM.y * cellM2, plane.z, known / inside};
}

}  // namespace geodrape
