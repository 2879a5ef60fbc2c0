#pragma once

#include "geo/camera.hpp"
#include "support/random.hpp"

namespace geodrape::test {

/// A random view from a metre up to far orbit, often at a pole or the antimeridian, and always showing some ground.
inline geo::View randomView(Random& random, const glm::ivec2& sizePx) {
    geo::Geodetic target{random.between(-84, 84), random.between(-180, 180), 0};
    if (random.below(6) == 0) target.lonDeg = 180 - random.logBetween(1e-6, 1);
    if (random.below(10) == 0) target.latDeg = std::copysign(90 - random.logBetween(1e-3, 6), target.latDeg);
    const double pitchDeg = random.below(4) == 0 ? -90 : random.between(-90, -4);
    return {geo::Camera::lookingAt(target, random.logBetween(15, 3e7), random.between(0, 360), pitchDeg,
                                   random.between(25, 70)),
            sizePx};
}

inline glm::dvec2 randomPixel(Random& random, const geo::View& view) {
    return {random.between(0, view.sizePx().x), random.between(0, view.sizePx().y)};
}

/// The point where a pixel's ray hits the ellipsoid.
inline std::optional<glm::dvec3> groundAt(const geo::View& view, const glm::dvec2& pixel) {
    const auto distanceM = geo::distanceToEllipsoid(view.eye(), view.ray(pixel));
    return distanceM ? std::optional(view.eye() + view.ray(pixel) * *distanceM) : std::nullopt;
}

}  // namespace geodrape::test
