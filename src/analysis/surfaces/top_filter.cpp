#include "analysis/surfaces/top_filter.hpp"

#include <algorithm>
#include <iterator>

namespace geodrape {
namespace {

/// Both counts include the point itself.
constexpr size_t nearCount = 13;
constexpr size_t wideCount = 48;
/// Ground may rise this steeply from a point, about 63 degrees, without counting as a higher layer.
constexpr double steepestRise = 2;

double cross(const glm::dvec2& one, const glm::dvec2& other) {
    return one.x * other.y - one.y * other.x;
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
    : cursor_(cursor), reachM_(reachM), toleranceM_(std::min(0.5, model.sizeM / 50)), radiusM_(2.5 * model.spacingM) {}

void TopFilter::collectAtLeast(size_t count, const glm::dvec3& at, double& radiusM) {
    const double wanted = 1.4 * static_cast<double>(count);
    while (true) {
        const double searchedM = std::min(radiusM, reachM_);
        neighbours_.clear();
        cursor_.collect({at, searchedM}, {}, neighbours_);
        const double scale = std::sqrt(wanted / static_cast<double>(neighbours_.size() + 1));
        const bool isEnough = neighbours_.size() >= count || searchedM == reachM_;
        // Counts vary by chance, so the radius for the next point follows them only in part.
        radiusM = std::max(searchedM * (isEnough ? std::sqrt(scale) : std::max(scale, 1.2)), 1e-6);
        if (isEnough) break;
    }
    for (PlanPoint& neighbour : neighbours_) neighbour.heightM -= at.z;
}

void TopFilter::keepNearest(size_t count) {
    if (neighbours_.size() <= count) return;
    std::ranges::nth_element(neighbours_, neighbours_.begin() + static_cast<ptrdiff_t>(count), {},
                             [](const PlanPoint& point) { return glm::dot(point.offset, point.offset); });
    neighbours_.resize(count);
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
    collectAtLeast(nearCount, point, radiusM_);
    if (std::ranges::none_of(neighbours_, isHigher)) return false;
    keepNearest(nearCount);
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
    double wideM = 2 * radiusM_;
    collectAtLeast(wideCount, point, wideM);
    keepNearest(wideCount);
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

}  // namespace geodrape
