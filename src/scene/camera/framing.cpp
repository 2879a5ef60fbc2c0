#include "scene/camera/framing.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::scene {
namespace {

/// The share of the picture's width and height that is filled.
constexpr double filledShare = 0.86;

geo::Camera fitPoints(std::span<const glm::dvec3> points, geo::Geodetic target, double pitchDeg, const Scene& scene,
                      const Viewport& viewport) {
    const glm::dmat3 axes = geo::Camera{target, 0, pitchDeg}.axes();
    const geo::View view = viewport.view(scene);
    const double coveredPx = viewport.coveredPx < viewport.sizePx.x / 2 ? viewport.coveredPx : 0;
    const glm::dvec2 halfPx = glm::dvec2(viewport.sizePx.x - coveredPx, viewport.sizePx.y) * (filledShare / 2);
    const glm::dvec2 lowSlopes = (glm::dvec2(coveredPx / 2, 0) - halfPx) / view.focalPx();
    const glm::dvec2 highSlopes = (glm::dvec2(coveredPx / 2, 0) + halfPx) / view.focalPx();
    // Each side of the frustum, pushed in until it touches a point, bounds the eye; opposite sides meet in a line.
    const glm::dvec3 origin = geo::toEcef(target);
    glm::dvec2 high(-INFINITY);
    glm::dvec2 low(INFINITY);
    for (const glm::dvec3& point : points) {
        const glm::dvec3 seen = (point - origin) * axes;
        high = glm::max(high, glm::dvec2(seen) - highSlopes * seen.z);
        low = glm::min(low, glm::dvec2(seen) - lowSlopes * seen.z);
    }
    const glm::dvec2 back = (high - low) / (highSlopes - lowSlopes);
    // A single point has no size to fit.
    const double backM = std::max(back.x, back.y) > 1e-6 ? std::max(back.x, back.y) : 10;
    const glm::dvec3 eye = origin + axes * glm::dvec3((high + low - (highSlopes + lowSlopes) * backM) / 2.0, -backM);
    return geo::Camera::facing(eye, axes[2], axes[0], view.camera().fovDeg);
}

}  // namespace

geo::Camera frameEarth(const geo::Geodetic& middle, const Scene& scene, const Viewport& viewport) {
    const geo::View view = viewport.view(scene);
    const double halfAngle = std::atan(filledShare * std::min(view.sizePx().x, view.sizePx().y) / 2 / view.focalPx());
    const double heightM = geo::equatorRadiusM / std::sin(halfAngle) - geo::equatorRadiusM;
    return {{middle.latDeg, middle.lonDeg, heightM}, 0, -90, view.camera().fovDeg};
}

geo::Camera frameBoxes(std::span<const geo::OrientedBox> boxes, const Scene& scene, const Viewport& viewport) {
    if (boxes.empty()) return frameEarth({25, 10, 0}, scene, viewport);
    std::vector<glm::dvec3> corners;
    geo::Box all;
    for (const geo::OrientedBox& box : boxes) {
        for (const glm::dvec3& corner : box.corners()) {
            corners.push_back(corner);
            all.include(corner);
        }
    }
    const geo::Geodetic middle = geo::toGeodetic(all.centre());
    const double sizeM = glm::length(all.size());
    if (sizeM > geo::equatorRadiusM) return frameEarth(middle, scene, viewport);
    return fitPoints(corners, middle, sizeM > 500e3 ? -90 : -40, scene, viewport);
}

geo::Camera frameFiles(const Scene& scene, const Viewport& viewport, std::span<const LayerId> only) {
    std::vector<geo::OrientedBox> placed;
    std::vector<geo::OrientedBox> unplaced;
    for (const FileLayer& file : scene.files) {
        if (!file.visible || (!only.empty() && std::ranges::count(only, file.id) == 0)) continue;
        (file.model.placement.known ? placed : unplaced).push_back(scene.drawnBounds(file));
    }
    return frameBoxes(placed.empty() ? unplaced : placed, scene, viewport);
}

geo::Camera frameGround(const geo::GeoBox& ground, const Scene& scene, const Viewport& viewport, double pitchDeg) {
    const geo::Geodetic middle = ground.middle();
    if (std::max(ground.widthDeg(), ground.northDeg - ground.southDeg) > 60) {
        return frameEarth(middle, scene, viewport);
    }
    constexpr int side = 9;
    std::vector<glm::dvec3> points;
    for (int i = 0; i < side * side; ++i) {
        const glm::dvec2 share = glm::dvec2(i % side, i / side) / (side - 1.0);
        geo::Geodetic place{std::lerp(ground.southDeg, ground.northDeg, share.y),
                            ground.westDeg + ground.widthDeg() * share.x};
        place.heightM = viewport.groundM(scene, place);
        points.push_back(geo::toEcef(place));
    }
    geo::Camera camera = fitPoints(points, middle, pitchDeg, scene, viewport);
    if (pitchDeg > -90) return camera;
    camera.headingDeg = 0;
    camera.pitchDeg = -90;
    return camera;
}

}  // namespace geodrape::scene
