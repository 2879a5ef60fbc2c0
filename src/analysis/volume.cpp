#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <ranges>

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

/// By least squares: the slopes to the east and north, and the height in the plan's middle. NaN unless the corners that
/// have heights span an area.
glm::dvec3 fitPlane(const Ring& ring, std::span<const Geodetic> corners) {
    std::vector<glm::dvec3> known;
    glm::dvec3 mean(0);
    for (size_t i = 0; i < ring.size(); ++i) {
        if (!std::isnan(corners[i].heightM)) mean += known.emplace_back(ring[i], corners[i].heightM);
    }
    mean /= static_cast<double>(known.size());
    glm::dmat2 spread(0);
    glm::dvec2 rises(0);
    for (const glm::dvec3& corner : known) {
        const glm::dvec2 offset(corner - mean);
        spread += glm::outerProduct(offset, offset);
        rises += offset * (corner.z - mean.z);
    }
    if (glm::determinant(spread) <= 1e-8 * std::pow(spread[0].x + spread[1].y, 2)) return glm::dvec3(NAN);
    const glm::dvec2 slopes = glm::inverse(spread) * rises;
    return {slopes, mean.z - glm::dot(slopes, glm::dvec2(mean))};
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
            // Two great circles also meet on the far side of the Earth.
            if (straddles(i, j) && straddles(j, i) && glm::dot(up(i) + up(i + 1), up(j) + up(j + 1)) > 0) return true;
            // A corner that is passed twice, other than in a row or to close the ring.
            const auto isElsewhere = [&](size_t first, size_t end) {
                return std::ranges::any_of(std::views::iota(first, end), [&](size_t k) { return up(k) != up(i); });
            };
            if (up(i) == up(j) && isElsewhere(i, j) && isElsewhere(j, i + corners.size())) return true;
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
    const auto known =
        static_cast<double>(std::ranges::count_if(heightsM, [](double heightM) { return !std::isnan(heightM); }));
    if (known == 0) return {};
    if (std::isnan(plane.z)) return {.coveredShare = known / inside};
    glm::dvec2 sumsM(0);
    for (size_t i = 0; i < heightsM.size(); ++i) {
        const double overM = heightsM[i] - glm::dot(plane, glm::dvec3(grid.toPlan(grid.cellAt(i)), 1));
        if (std::isnan(overM)) continue;
        sumsM += glm::max(glm::dvec2(overM, -overM), 0.0);
    }
    // The cells stand for the true area, which their stepped outline only nears.
    const double cellM2 = areaM2(corners) / inside;
    return {sumsM.x * cellM2, sumsM.y * cellM2, plane.z, known / inside};
}

}  // namespace geodrape
