#include "analysis/surfaces/top_filter.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numbers>

namespace geodrape::analysis {
namespace {

/// Both counts include the point itself.
constexpr size_t nearCount = 11;
constexpr size_t wideCount = 40;
/// Ground may rise this steeply from a point, about 63 degrees, without counting as a higher layer.
constexpr double steepestRise = 2;

/// Neighbourhoods come in fixed sizes, each with 1.41 times the area of the last. That spares sorting by distance.
/// The narrowest has a radius of 30 micrometres.
constexpr int narrowestLevel = -60;

double squaredRadius(int level) {
    return std::ldexp(level % 2 == 0 ? 1 : std::numbers::sqrt2, level >> 1);
}

int levelOf(double radiusM) {
    return std::max(static_cast<int>(std::ceil(4 * std::log2(radiusM))), narrowestLevel);
}

/// Tells whether the origin is inside the convex hull of some points, by the narrowest wedge that holds them all.
class HullTest {
public:
    /// Returns true once the origin is inside.
    bool add(const glm::dvec2& point) {
        if (right_ == glm::dvec2(0)) right_ = left_ = point;
        const bool isPastRight = cross(right_, point) < 0;
        const bool isPastLeft = cross(point, left_) < 0;
        if (isPastRight && isPastLeft) return true;
        if (isPastRight) right_ = point;
        if (isPastLeft) left_ = point;
        return false;
    }

private:
    glm::dvec2 right_{0};
    glm::dvec2 left_{0};
};

}  // namespace

TopFilter::TopFilter(PlanIndex::Cursor& cursor, const PlacedModel& model, double reachM)
    : cursor_(cursor),
      toleranceM_(std::min(0.5, model.sizeM / 50)),
      widestLevel_(levelOf(reachM)),
      level_(levelOf(2 * model.spacingM)) {}

void TopFilter::collectAtLeast(size_t count, const glm::dvec3& at, int& level) {
    for (;; level += neighbours_.size() < count / 2 ? 2 : 1) {
        level = std::min(level, widestLevel_);
        neighbours_.clear();
        cursor_.collect({at, std::sqrt(squaredRadius(level))}, {}, neighbours_);
        if (neighbours_.size() >= count || level == widestLevel_) break;
    }
    for (PlanPoint& neighbour : neighbours_) neighbour.heightM -= at.z;
}

void TopFilter::narrowTo(size_t count, int& level) {
    const auto isWithin = [](int ofLevel) {
        return [limit = squaredRadius(ofLevel)](const PlanPoint& point) {
            return glm::dot(point.offset, point.offset) <= limit;
        };
    };
    const int searched = level;
    while (level > narrowestLevel &&
           std::ranges::count_if(neighbours_, isWithin(level - 1)) >= static_cast<ptrdiff_t>(count))
        --level;
    if (level < searched) std::erase_if(neighbours_, std::not_fn(isWithin(level)));
}

bool TopFilter::isWellAbove(const PlanPoint& neighbour) const {
    const double runM = (neighbour.heightM - toleranceM_) / steepestRise;
    return runM > 0 && runM * runM > glm::dot(neighbour.offset, neighbour.offset);
}

bool TopFilter::isSurroundedByHigher() const {
    HullTest hull;
    return std::ranges::any_of(neighbours_,
                               [&](const PlanPoint& point) { return isWellAbove(point) && hull.add(point.offset); });
}

bool TopFilter::layersInterleave(std::span<const PlanPoint> higher) const {
    return std::ranges::any_of(higher, [&](const PlanPoint& high) {
        HullTest hull;
        return std::ranges::any_of(neighbours_, [&](const PlanPoint& low) {
            return low.heightM < high.heightM / 2 && hull.add(low.offset - high.offset);
        });
    });
}

bool TopFilter::isCovered(const glm::dvec3& point) {
    const auto isHigher = [&](const PlanPoint& neighbour) { return isWellAbove(neighbour); };
    int level = level_;
    collectAtLeast(nearCount, point, level);
    // Counts vary by chance, so the next search starts narrower only after a large one.
    level_ = neighbours_.size() > 2 * nearCount ? std::max(level - 1, narrowestLevel) : level;
    if (std::ranges::none_of(neighbours_, isHigher)) return false;
    narrowTo(nearCount, level);
    higher_.clear();
    std::ranges::copy_if(neighbours_, std::back_inserter(higher_), isHigher);
    if (higher_.empty()) return false;

    if (isSurroundedByHigher()) {
        // A pit or a trench has a floor of several points. A lone return has only passed through a canopy.
        constexpr ptrdiff_t fewestOnFloor = 4;
        const double lowestM = std::ranges::min(higher_, {}, &PlanPoint::heightM).heightM;
        const auto isLow = [&](const PlanPoint& neighbour) { return neighbour.heightM < lowestM / 2; };
        if (std::ranges::count_if(neighbours_, isLow) < fewestOnFloor || layersInterleave(higher_)) return true;
    }
    level += 4;
    collectAtLeast(wideCount, point, level);
    narrowTo(wideCount, level);
    return isSurroundedByHigher() && layersInterleave(higher_);
}

bool TopFilter::isOnTop(const glm::dvec2& centre, const PlanPoint& point) {
    // Threads that race here store the same value.
    Exposure exposure = point.exposure->load(std::memory_order_relaxed);
    if (exposure == Exposure::Unknown) {
        exposure = isCovered({centre + point.offset, point.heightM}) ? Exposure::Covered : Exposure::OnTop;
        point.exposure->store(exposure, std::memory_order_relaxed);
    }
    return exposure == Exposure::OnTop;
}

}  // namespace geodrape::analysis
