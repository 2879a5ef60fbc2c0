#pragma once

#include <glm/vec2.hpp>
#include <span>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::analysis {

/// The Earth's mean radius R, as in the elevation factor R / (R + h) between ground and sea-level distances.
constexpr double meanRadiusM = 6371e3;

/// Beyond this distance from its middle, a site is too curved to be treated as a plane.
constexpr double widestSiteM = 200e3;

/// Throws InputError if the radius exceeds `widestSiteM`.
void requireSite(double radiusM);

/// A local tangent plane: coordinates in metres east and north of a place, at sea level.
class SitePlan {
public:
    explicit SitePlan(const geo::Geodetic& middle);
    /// A plane centred among the places. Throws InputError if any is more than `widestSiteM` from that centre.
    static SitePlan among(std::span<const geo::Geodetic> places);

    const geo::Geodetic& middle() const { return middle_; }
    glm::dvec2 toPlan(const geo::Geodetic& place) const;
    geo::Geodetic toPlace(const glm::dvec2& at) const;

private:
    geo::Geodetic middle_;
    glm::dvec3 origin_;
    glm::dmat3 axes_;
};

/// A square raster on a SitePlan, in rows from the north. Its middle cell is centred on the plan's origin.
struct SiteGrid {
    SitePlan plan{{}};
    double cellM = 1;
    /// The number of cells on each side of the middle cell.
    int reach = 0;

    /// A grid that covers the radius. Its cells are `finestM` wide, or wider if `reach` would exceed `mostReach`.
    /// Throws InputError for too wide a site.
    static SiteGrid around(const SitePlan& plan, double radiusM, double finestM, int mostReach);

    int side() const { return 2 * reach + 1; }
    size_t cells() const { return static_cast<size_t>(side()) * side(); }
    size_t indexOf(const glm::ivec2& cell) const { return static_cast<size_t>(cell.y) * side() + cell.x; }
    glm::ivec2 cellAt(size_t index) const { return {index % side(), index / side()}; }
    bool holds(const glm::ivec2& cell) const {
        return cell.x >= 0 && cell.y >= 0 && cell.x < side() && cell.y < side();
    }
    glm::dvec2 toPlan(const glm::dvec2& cell) const { return glm::dvec2(cell.x - reach, reach - cell.y) * cellM; }
    glm::dvec2 toCell(const glm::dvec2& at) const { return {reach + at.x / cellM, reach - at.y / cellM}; }
    std::vector<geo::Geodetic> places() const;
    /// Interpolates bilinearly among the values of the cells. NaN off the grid, and beside a NaN.
    double between(std::span<const double> values, const glm::dvec2& cell) const;
};

}  // namespace geodrape::analysis
