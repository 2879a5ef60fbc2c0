#include "analysis/surfaces/sliding.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/surfaces/model_surface.hpp"

namespace geodrape {
namespace {

constexpr int mostSteps = 64;
constexpr int mostPushes = 4;

std::optional<PieceHit> nearestOf(Pieces pieces, const glm::dvec3& point, double withinM) {
    std::optional<PieceHit> best;
    for (const auto& piece : pieces) {
        if (const auto hit = piece->nearest(point, best ? best->distanceM : withinM, closingFatness)) best = hit;
    }
    return best;
}

}  // namespace

glm::dvec3 slideSphere(Pieces pieces, const glm::dvec3& from, const glm::dvec3& to, double radiusM) {
    const Ray path = Ray::between(from, to);
    glm::dvec3 at = from;
    double leftM = path.lengthM;
    for (int step = 0; step < mostSteps && leftM > 0; ++step) {
        // No step is long enough to take the middle through a surface.
        const std::optional<PieceHit> ahead = nearestOf(pieces, at, leftM + radiusM);
        const double stepM = ahead ? std::min(std::max(ahead->distanceM - radiusM, radiusM / 2), leftM) : leftM;
        glm::dvec3 next = at + path.direction * stepM;
        leftM -= stepM;
        std::optional<PieceHit> touch;
        for (int push = 0; push < mostPushes && (touch = nearestOf(pieces, next, radiusM * 0.999)); ++push) {
            next += Ray::between(touch->point, next).direction * (radiusM - touch->distanceM);
        }
        // In a gap too narrow for it, it stays. One that was stuck already may work itself free.
        touch = nearestOf(pieces, next, radiusM * 0.9);
        if (touch && (!ahead || touch->distanceM < ahead->distanceM)) break;
        at = next;
    }
    return at;
}

std::optional<double> castAt(Pieces pieces, Ray ray) {
    std::optional<double> distanceM;
    for (const auto& piece : pieces) {
        if (const auto hit = piece->cast(ray, closingFatness)) distanceM = ray.lengthM = hit->distanceM;
    }
    return distanceM;
}

}  // namespace geodrape
