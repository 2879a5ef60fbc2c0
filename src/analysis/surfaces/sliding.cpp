#include "analysis/surfaces/sliding.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/surfaces/model_bvh.hpp"

namespace geodrape::analysis {
namespace {

constexpr int mostSteps = 64;
constexpr int mostPushes = 4;

std::optional<BvhHit> nearestOf(LeafBvhs leaves, const glm::dvec3& point, double withinM) {
    std::optional<BvhHit> best;
    for (const auto& leaf : leaves) {
        if (const auto hit = leaf->nearest(point, best ? best->distanceM : withinM, closingRadiusScale)) best = hit;
    }
    return best;
}

}  // namespace

glm::dvec3 slideSphere(LeafBvhs leaves, const glm::dvec3& from, const glm::dvec3& to, double radiusM) {
    const Ray path = Ray::between(from, to);
    glm::dvec3 at = from;
    double leftM = path.lengthM;
    for (int step = 0; step < mostSteps && leftM > 0; ++step) {
        // No step is long enough to take the middle through a surface.
        const std::optional<BvhHit> ahead = nearestOf(leaves, at, leftM + radiusM);
        const double stepM = ahead ? std::min(std::max(ahead->distanceM - radiusM, radiusM / 2), leftM) : leftM;
        glm::dvec3 next = at + path.direction * stepM;
        leftM -= stepM;
        std::optional<BvhHit> touch;
        for (int push = 0; push < mostPushes && (touch = nearestOf(leaves, next, radiusM * 0.999)); ++push) {
            next += Ray::between(touch->point, next).direction * (radiusM - touch->distanceM);
        }
        // In a gap too narrow for it, it stays. One that was stuck already may work itself free.
        touch = nearestOf(leaves, next, radiusM * 0.9);
        if (touch && (!ahead || touch->distanceM < ahead->distanceM)) break;
        at = next;
    }
    return at;
}

std::optional<double> castAt(LeafBvhs leaves, Ray ray) {
    std::optional<double> distanceM;
    for (const auto& leaf : leaves) {
        if (const auto hit = leaf->cast(ray, closingRadiusScale)) distanceM = ray.lengthM = hit->distanceM;
    }
    return distanceM;
}

}  // namespace geodrape::analysis
