#include "models/trimmed_bounds.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

namespace geodrape::models {
namespace {

/// With fewer points than this, none counts as an outlier.
constexpr size_t fewestPoints = 20;
/// At most one point in this many, at each end of an axis, can be an outlier.
constexpr size_t pointsPerOutlier = 50;
constexpr size_t largestSample = 32768;
/// A mast may be too thin to show in the sample, so on a site at least this wide, a vertical gap this high is kept.
constexpr double tallestMast = 300;

/// Duplicates count once, since some scanners write every miss as 0, 0, 0.
std::vector<glm::dvec3> distinctPoints(std::span<const glm::dvec3> sample) {
    std::vector<glm::dvec3> points;
    const size_t stride = sample.size() / largestSample + 1;
    for (size_t i = 0; i < sample.size(); i += stride) points.push_back(sample[i]);
    std::ranges::sort(points, {}, [](const glm::dvec3& point) { return std::tuple(point.x, point.y, point.z); });
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
}

/// Widens [low, high] over the sorted values for as long as no gap is wider than `gap`, or than the range so far.
void grow(const std::vector<double>& values, double gap, double& low, double& high) {
    for (auto next = std::ranges::upper_bound(values, high); next != values.end(); high = *next++) {
        if (*next - high > std::max(gap, high - low)) break;
    }
    for (auto next = std::make_reverse_iterator(std::ranges::lower_bound(values, low)); next != values.rend();
         low = *next++) {
        if (low - *next > std::max(gap, high - low)) break;
    }
}

}  // namespace

geo::Box trimmedBoundsOf(std::span<const glm::dvec3> sample, const geo::Box& extent) {
    const std::vector<glm::dvec3> points = distinctPoints(sample);
    if (points.size() < fewestPoints) return extent;

    std::array<std::vector<double>, 3> values;
    geo::Box reach;
    const size_t doubtful = std::max<size_t>(1, points.size() / pointsPerOutlier);
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<double>& along = values[axis];
        along = {extent.min[axis], extent.max[axis]};
        for (const glm::dvec3& point : points) along.push_back(point[axis]);
        std::ranges::sort(along);
        reach.min[axis] = along[doubtful + 1];
        reach.max[axis] = along[along.size() - doubtful - 2];
    }

    // Heights may be in another unit than x and y, so they widen no gap but their own.
    const glm::dvec3 bulk = reach.size();
    const double width = std::max(bulk.x, bulk.y);
    const glm::dvec3 gaps(width, width, std::max(2 * bulk.z, std::min(width, tallestMast)));
    for (int axis = 0; axis < 3; ++axis) grow(values[axis], gaps[axis], reach.min[axis], reach.max[axis]);
    if (reach.min == extent.min && reach.max == extent.max) return extent;

    // An outlier on one axis must not widen the others.
    geo::Box trimmedBounds;
    for (const glm::dvec3& point : sample) {
        if (glm::clamp(point, reach.min, reach.max) == point) trimmedBounds.include(point);
    }
    return trimmedBounds.empty() ? extent : trimmedBounds;
}

}  // namespace geodrape::models
