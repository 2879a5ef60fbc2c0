#include "terrain/model_footprint.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "geo/box.hpp"
#include "terrain/fusion/source_sampler.hpp"
#include "terrain/nearest_seed.hpp"

namespace geodrape::terrain {
namespace {

constexpr double maxFootprintWidthM = 500e3;
constexpr double maxCellsAcross = 64;
constexpr double pointsPerCell = 12;
constexpr size_t maxFloorPoints = 400;

}  // namespace

glm::dvec2 ModelFootprint::toPlan(const glm::dvec3& up) const {
    return glm::dvec2(up * enu_) * geo::equatorRadiusM;
}

std::shared_ptr<const ModelFootprint> ModelFootprint::under(std::span<const glm::dvec3> points) {
    geo::Box solid;
    for (const glm::dvec3& point : points) solid.include(point);
    if (solid.empty() || glm::length(solid.size()) > maxFootprintWidthM) return nullptr;
    auto made = std::make_shared<ModelFootprint>();
    made->middle_ = geo::toGeodetic(solid.centre());
    made->enu_ = geo::enuAxes(made->middle_);

    std::vector<geo::Geodetic> places(points.size());
    std::vector<glm::dvec2> onPlan(points.size());
    geo::Box plan;
    for (size_t i = 0; i < points.size(); ++i) {
        places[i] = geo::toGeodetic(points[i]);
        onPlan[i] = made->toPlan(geo::upAt(places[i]));
        plan.include(glm::dvec3(onPlan[i], 0));
    }
    const double across =
        std::clamp(std::sqrt(static_cast<double>(points.size()) / pointsPerCell), 1.0, maxCellsAcross);
    made->cellM_ = std::max(std::max(plan.size().x, plan.size().y) / across, 0.05);
    made->cornerM_ = plan.min;
    const glm::ivec2 size = made->size_ = glm::ivec2(glm::dvec2(plan.size()) / made->cellM_) + 1;

    std::vector<geo::Geodetic> lowest(static_cast<size_t>(size.x) * size.y, {0, 0, INFINITY});
    std::vector<bool> covered(lowest.size());
    for (size_t i = 0; i < points.size(); ++i) {
        const glm::ivec2 cell = glm::min(glm::ivec2((onPlan[i] - made->cornerM_) / made->cellM_), size - 1);
        const int index = cell.y * size.x + cell.x;
        covered[index] = true;
        if (places[i].heightM < lowest[index].heightM) lowest[index] = places[i];
    }
    const std::vector<glm::ivec2> steps = stepsToNearestSeed(covered, size.x);
    const size_t stride = std::ranges::count(covered, true) / maxFloorPoints + 1;
    size_t seen = 0;
    for (int i = 0; i < std::ssize(steps); ++i) {
        made->cellsM_.emplace_back(lowest[i + steps[i].y * size.x + steps[i].x].heightM,
                                   glm::length(glm::dvec2(steps[i])) * made->cellM_);
        if (covered[i] && seen++ % stride == 0) made->floorPoints_.push_back(lowest[i]);
    }
    return made;
}

geo::GeoBox ModelFootprint::bounds(double marginM) const {
    const glm::dvec2 farthestM = glm::max(glm::abs(cornerM_), glm::abs(cornerM_ + glm::dvec2(size_) * cellM_));
    return geo::GeoBox::at(middle_).grownBy(glm::length(farthestM) + 2 * cellM_ + marginM);
}

std::optional<double> ModelFootprint::floorM(const glm::dvec3& up) const {
    const glm::dvec2 at = glm::floor((toPlan(up) - cornerM_) / cellM_);
    if (glm::dot(up, enu_[2]) < 0.5 || glm::clamp(at, glm::dvec2(0), glm::dvec2(size_ - 1)) != at) return std::nullopt;
    const glm::dvec2& cell = cellsM_[static_cast<size_t>(at.y * size_.x + at.x)];
    return cell.y == 0 ? std::optional(cell.x) : std::nullopt;
}

double ModelFootprint::cutHeightM(const glm::dvec3& up, double heightM, double bankM) const {
    if (glm::dot(up, enu_[2]) < 0.5) return heightM;
    const glm::dvec2 wanted = (toPlan(up) - cornerM_) / cellM_ - 0.5;
    const glm::dvec2 at = glm::clamp(wanted, glm::dvec2(0), glm::dvec2(size_ - 1));
    const glm::ivec2 low(at);
    const glm::ivec2 high = glm::min(low + 1, size_ - 1);
    const auto alongRow = [&](int y) {
        return glm::mix(cellsM_[y * size_.x + low.x], cellsM_[y * size_.x + high.x], at.x - low.x);
    };
    const glm::dvec2 cell = glm::mix(alongRow(low.y), alongRow(high.y), at.y - low.y);
    // A cell's points reach to its corners.
    const double outsideM = cell.y + (glm::distance(wanted, at) - 1) * cellM_;
    return heightM - std::max(heightM - cell.x, 0.0) * (1 - eased(outsideM / bankM));
}

}  // namespace geodrape::terrain
