#include "analysis/site_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "geo/box.hpp"

namespace geodrape::analysis {

void requireSite(double radiusM) {
    if (radiusM <= widestSiteM) return;
    throw InputError(fmt::format("the site reaches {:.0f} km from its middle, and the limit is {:.0f} km",
                                 radiusM / 1000, widestSiteM / 1000));
}

SitePlan::SitePlan(const geo::Geodetic& middle)
    : middle_{middle.latDeg, middle.lonDeg, 0}, origin_(geo::toEcef(middle_)), axes_(geo::enuAxes(middle_)) {}

SitePlan SitePlan::among(std::span<const geo::Geodetic> places) {
    geo::Box solid;
    for (const geo::Geodetic& place : places) solid.include(geo::toEcef(geo::upAt(place), 0));
    requireSite(glm::length(solid.size()) / 2);
    return SitePlan(geo::toGeodetic(solid.centre()));
}

glm::dvec2 SitePlan::toPlan(const geo::Geodetic& place) const {
    return (geo::toEcef(geo::upAt(place), 0) - origin_) * axes_;
}

geo::Geodetic SitePlan::toPlace(const glm::dvec2& at) const {
    const geo::Geodetic place =
        geo::toGeodetic(origin_ + axes_ * glm::dvec3(at, -glm::dot(at, at) / (2 * geo::equatorRadiusM)));
    return {place.latDeg, place.lonDeg, 0};
}

SiteGrid SiteGrid::around(const SitePlan& plan, double radiusM, double finestM, int mostReach) {
    requireSite(radiusM);
    const double cellM = std::max({finestM, radiusM / mostReach, 1e-3});
    return {plan, cellM, std::max(static_cast<int>(std::ceil(radiusM / cellM - 1e-9)), 1)};
}

std::vector<geo::Geodetic> SiteGrid::places() const {
    std::vector<geo::Geodetic> all(cells());
    for (size_t i = 0; i < all.size(); ++i) all[i] = plan.toPlace(toPlan(cellAt(i)));
    return all;
}

double SiteGrid::between(std::span<const double> values, const glm::dvec2& cell) const {
    if (!(cell.x >= 0 && cell.y >= 0 && cell.x <= 2 * reach && cell.y <= 2 * reach)) return NAN;
    const glm::ivec2 low(cell);
    const glm::dvec2 share = cell - glm::dvec2(low);
    // A neighbour that does not count may be missing.
    const auto alongRow = [&](int y) {
        const double* first = &values[indexOf({low.x, y})];
        return share.x == 0 ? first[0] : first[0] + (first[1] - first[0]) * share.x;
    };
    const double upper = alongRow(low.y);
    return share.y == 0 ? upper : upper + (alongRow(low.y + 1) - upper) * share.y;
}

}  // namespace geodrape::analysis
