#include "analysis/surfaces/cloud_tin.hpp"

#include <algorithm>
#include <array>

#include "analysis/surfaces/top_filter.hpp"
#include "base/jobs.hpp"

namespace geodrape::analysis {
namespace {

/// Buildings leave wide holes in the ground points, which a DTM is expected to span.
constexpr double widestGroundHoleM = 100;
/// Among evenly scattered points, a Delaunay edge is practically never longer than this many spacings.
constexpr double holeSpacings = 6;

struct Triangle {
    /// Plan offsets from the place that it was found for, and heights.
    std::array<glm::dvec3, 3> corners{};

    /// Barycentric coordinates.
    glm::dvec3 weightsOf(const glm::dvec2& at) const {
        const auto from = [&](size_t i) { return glm::dvec2(corners[i]) - at; };
        const glm::dvec3 areas(cross(from(1), from(2)), cross(from(2), from(0)), cross(from(0), from(1)));
        return areas / (areas.x + areas.y + areas.z);
    }
    Disc circumcircle() const {
        const glm::dvec2 one(corners[1] - corners[0]);
        const glm::dvec2 other(corners[2] - corners[0]);
        const glm::dvec2 turned = other * squared(one) - one * squared(other);
        const glm::dvec2 centre = glm::dvec2(turned.y, -turned.x) / (2 * cross(one, other));
        return {glm::dvec2(corners[0]) + centre, glm::length(centre)};
    }
    double longestEdgeM() const {
        return std::sqrt(std::max(
            {squared(corners[1] - corners[0]), squared(corners[2] - corners[1]), squared(corners[0] - corners[2])}));
    }
    /// Puts the point in place of the one corner whose loss leaves the origin inside.
    void pivot(const PlanPoint& point) {
        const glm::dvec3 origin = weightsOf({0, 0});
        const glm::dvec3 entering = weightsOf(point.offset);
        int leaving = 0;
        double least = INFINITY;
        for (int i = 0; i < 3; ++i) {
            const double ratio = entering[i] > 1e-12 ? std::max(origin[i], 0.0) / entering[i] : INFINITY;
            if (ratio < least) std::tie(least, leaving) = std::pair(ratio, i);
        }
        corners[leaving] = {point.offset, point.heightM};
    }
};

}  // namespace

/// One thread's search for Delaunay triangles. The triangle over a place is the solution of a linear program on the
/// points lifted to a paraboloid (K. Fukuda, Frequently Asked Questions in Polyhedral Computation, 2004). The simplex
/// method solves it: a point inside the circumcircle replaces a corner until that circle is empty.
class CloudTin::Search {
public:
    Search(CloudTin& tin, const Progress& progress)
        : tin_(tin),
          cursor_(tin.index_, progress),
          filter_(cursor_, tin.model_, tin.longestEdgeM_),
          radiusM_(2 * tin.spacingM_) {}

    terrain::LayerHeight heightAt(const glm::dvec2& at) {
        cursor_.release();
        if (!isSettled(at - origin_)) findTriangle(at);
        if (edgeM_ > tin_.longestEdgeM_) return fromNearestPoint(at);
        const glm::dvec3 heightsM(triangle_.corners[0].z, triangle_.corners[1].z, triangle_.corners[2].z);
        const bool spansHole = edgeM_ > std::max(holeSpacings * tin_.spacingM_, tin_.longestEdgeM_ / 100);
        return {glm::dot(triangle_.weightsOf(at - origin_), heightsM), static_cast<float>(tin_.spacingM_),
                spansHole ? static_cast<float>(edgeM_) : 0, false, isLayered_};
    }

private:
    /// The search reaches this much further than the longest edge, so that its result also holds for places nearby.
    static constexpr double margin = 0.25;

    /// Whether the last search also answers for this offset from its place.
    bool isSettled(const glm::dvec2& offset) const {
        const double longestM = tin_.longestEdgeM_;
        if (!(glm::length(offset) < margin * longestM)) return false;
        const glm::dvec3 weights = triangle_.weightsOf(offset);
        if (edgeM_ <= longestM) return std::min({weights.x, weights.y, weights.z}) >= 0;
        // Deep inside an empty circle, no triangle with short enough edges can hold a place.
        const Disc empty = triangle_.circumcircle();
        return empty.radiusM * empty.radiusM - squared(offset - empty.centre) > longestM * longestM / 3;
    }

    bool takesPart(const glm::dvec2& centre, const PlanPoint& point) {
        // All ground points take part. They are tested only so that two surveys in one cloud can be told.
        const bool isOnTop = filter_.isOnTop(centre, point);
        isLayered_ |= !isOnTop;
        return isOnTop || tin_.surface_ == CloudSurface::Ground;
    }

    /// Pivots until none of `points_` is inside the circumcircle. Returns whether the triangle has changed.
    bool emptyCircumcircle() {
        // Rounding could make the pivots go round in a cycle among points on one circle.
        constexpr int mostPivots = 100;
        int pivots = 0;
        while (pivots < mostPivots) {
            const Disc circle = triangle_.circumcircle();
            double least = circle.radiusM * circle.radiusM * (1 - 1e-9);
            auto deepest = points_.end();
            for (auto point = points_.begin(); point != points_.end(); ++point) {
                const double distance = squared(point->offset - circle.centre);
                if (distance >= least) continue;
                least = distance;
                deepest = point;
            }
            if (deepest == points_.end()) break;
            if (takesPart(origin_, *deepest)) {
                triangle_.pivot(*deepest);
                ++pivots;
            } else {
                *deepest = points_.back();
                points_.pop_back();
            }
        }
        return pivots > 0;
    }

    /// In a hole or between scan lines, the next triangle has its corners near those of the last. Starting from the
    /// points there spares a search through all that surround the hole. Returns false where that does not apply.
    bool collectNearLastCorners(const glm::dvec2& at) {
        const double movedM = glm::distance(at, origin_);
        if (!(edgeM_ > holeSpacings * tin_.spacingM_ && edgeM_ <= tin_.longestEdgeM_ && movedM < edgeM_ / 2))
            return false;
        points_.clear();
        for (const glm::dvec2 corner : triangle_.corners) {
            const size_t first = points_.size();
            cursor_.collect({origin_ + corner, std::min(1.5 * movedM, 3 * tin_.spacingM_)}, {}, points_);
            for (PlanPoint& point : std::span(points_).subspan(first)) point.offset += origin_ + corner - at;
        }
        return true;
    }

    void findTriangle(const glm::dvec2& at) {
        constexpr int mostRounds = 100;
        const double reachM = (1 + margin) * tin_.longestEdgeM_;
        const double farM = 100 * reachM;
        const bool isSeeded = collectNearLastCorners(at);
        origin_ = at;
        isLayered_ = false;
        triangle_ = {{glm::dvec3(0, farM, 0), {-0.87 * farM, -0.5 * farM, 0}, {0.87 * farM, -0.5 * farM, 0}}};
        double searchedM = std::min(radiusM_, reachM);
        Disc clip;
        if (isSeeded && emptyCircumcircle()) {
            clip = triangle_.circumcircle();
            searchedM = std::min({glm::length(clip.centre) + clip.radiusM, 2 * edgeM_, reachM});
            clip.centre += at;
        }
        for (int round = 0; round < mostRounds; ++round) {
            const bool isClipped = std::isfinite(clip.radiusM);
            points_.clear();
            cursor_.collect({at, searchedM}, clip, points_);
            if (!isClipped) adaptRadius();
            // A new circumcircle may hold points that the old one has clipped away.
            const bool mayMissPoints = emptyCircumcircle() && isClipped;
            const Disc circle = triangle_.circumcircle();
            clip = {at + circle.centre, circle.radiusM};
            if (mayMissPoints) continue;
            const double neededM = std::min(glm::length(circle.centre) + circle.radiusM, reachM);
            if (!(neededM > searchedM)) break;
            searchedM = std::min(neededM, 2 * searchedM);
        }
        edgeM_ = triangle_.longestEdgeM();
    }

    /// Follows the cloud's density, so that the first search finds a dozen points.
    void adaptRadius() {
        if (points_.size() < 8) radiusM_ = std::min(radiusM_ * 1.1, 8 * tin_.spacingM_);
        if (points_.size() > 16) radiusM_ = std::max(radiusM_ / (points_.size() > 64 ? 2 : 1.1), 1e-6);
    }

    /// A point stands for the ground round it, so a cloud reaches a little past its outermost points.
    terrain::LayerHeight fromNearestPoint(const glm::dvec2& at) {
        const double surelyM = std::min(tin_.spacingM_, 1.0);
        points_.clear();
        cursor_.collect({at, 2.5 * surelyM}, {}, points_);
        std::ranges::sort(points_, {}, [](const PlanPoint& point) { return squared(point.offset); });
        const auto nearest =
            std::ranges::find_if(points_, [&](const PlanPoint& point) { return takesPart(at, point); });
        if (nearest == points_.end()) return {};
        const double distanceM = glm::length(nearest->offset);
        return {nearest->heightM, static_cast<float>(tin_.spacingM_), static_cast<float>(2 * distanceM),
                distanceM > surelyM};
    }

    const CloudTin& tin_;
    PlanIndex::Cursor cursor_;
    TopFilter filter_;
    double radiusM_;
    std::vector<PlanPoint> points_;
    /// The place of the last search, its triangle and that triangle's longest edge.
    glm::dvec2 origin_{NAN};
    Triangle triangle_;
    double edgeM_ = INFINITY;
    /// Whether that search has met a point under a higher layer.
    bool isLayered_ = false;
};

CloudTin::CloudTin(const PlacedModel& model, CloudSurface surface, LeafCache& cache)
    : model_(model),
      surface_(surface),
      spacingM_(model.spacingOfM(surface)),
      longestEdgeM_(std::max(10 * spacingM_, surface == CloudSurface::Ground
                                                 ? std::min(widestGroundHoleM, model.sizeM)
                                                 : std::min(terrain::widestBridgedHoleM, model.sizeM / 4))),
      index_(model, surface, cache) {}

std::vector<terrain::LayerHeight> CloudTin::heightsAt(std::span<const geo::Geodetic> places, const Progress& progress) {
    std::vector<glm::dvec2> onPlan(places.size());
    std::ranges::transform(places, onPlan.begin(), [&](const geo::Geodetic& at) { return index_.frame().toPlan(at); });
    const std::vector<uint32_t> order = inMortonOrder(onPlan);
    const size_t run = std::clamp<size_t>(order.size() / 32, 512, 16384);
    std::vector<terrain::LayerHeight> heights(places.size());
    parallelFor((order.size() + run - 1) / run, [&](size_t index, unsigned) {
        Search search(*this, progress);
        for (size_t i = index * run; i < std::min((index + 1) * run, order.size()); ++i) {
            progress.throwIfCancelled();
            heights[order[i]] = search.heightAt(onPlan[order[i]]);
        }
    });
    return heights;
}

}  // namespace geodrape::analysis
