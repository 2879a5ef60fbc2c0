#include "render/depth_picker.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <glm/geometric.hpp>
#include <vector>

#include "render/pipeline.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape::render {

float DepthPicker::fileDepth(const glm::ivec2& at, int reachPx) const {
    const geo::View& view = pipeline_.lastFrame->view;
    const glm::ivec2 corner = glm::max(at - reachPx, 0);
    const glm::ivec2 size = glm::min(at + reachPx + 1, view.sizePx()) - corner;
    if (size.x <= 0 || size.y <= 0) return 0;

    std::vector<float> onMeshes(static_cast<size_t>(size.x) * size.y);
    std::vector<float> onClouds(onMeshes.size());
    pipeline_.meshes.readDepth(corner, size, onMeshes);
    pipeline_.points.readDepth(corner, size, onClouds);
    float depth = 0;
    int leastSquared = INT32_MAX;
    for (int i = 0; i < size.x * size.y; ++i) {
        const glm::ivec2 offset = corner + glm::ivec2(i % size.x, i / size.x) - at;
        const int squared = offset.x * offset.x + offset.y * offset.y;
        const float nearer = std::max(onMeshes[i], onClouds[i]);
        if (nearer > 0 && squared < leastSquared) {
            depth = nearer;
            leastSquared = squared;
        }
    }
    return depth;
}

std::optional<glm::dvec3> DepthPicker::pointAt(const glm::dvec2& shownPixel, int reachPx, bool onData) const {
    if (!pipeline_.lastFrame) return std::nullopt;
    const scene::Frame& frame = *pipeline_.lastFrame;
    const geo::View& view = frame.view;
    const glm::dvec2 pixel =
        shownPixel * glm::dvec2(view.sizePx()) / glm::dvec2(frame.stretchedToPx.value_or(view.sizePx()));
    const glm::dvec3 ray = view.ray(pixel);
    const glm::ivec2 at(glm::floor(glm::dvec2(pixel.x, view.sizePx().y - 1 - std::floor(pixel.y))));
    const auto depthM = [&](float depth) { return depth > 0 ? frame.nearM / depth : INFINITY; };
    const double fileM = depthM(fileDepth(at, reachPx));
    double groundM = INFINITY;
    if (frame.ground.hasRelief) {
        groundM = depthM(pipeline_.ground.readDepth(at));
    } else if (frame.ground.mesh) {
        // The ellipsoid itself is more exact than the depth of its triangles.
        groundM = geo::distanceToEllipsoid(view.eye(), ray, -frame.ground.sinkM).value_or(INFINITY) *
                  glm::dot(ray, view.forward());
    }
    // As hides() in shaders/drape.frag.
    const double slant = std::max(std::abs(glm::dot(ray, upAt(view.camera().eye))), 0.05);
    const bool isHidden =
        frame.ground.hidesFiles &&
        (fileM - groundM) * slant > 2 * frame.appearance.relief.exaggeration + 8 * fileM / view.focalPx();
    double shownM = std::isinf(fileM) || isHidden ? groundM : fileM;
    const double buildingM = frame.buildings ? depthM(pipeline_.buildings->readDepth(at)) : INFINITY;
    if (buildingM < std::min(shownM, groundM)) shownM = buildingM;
    if (std::isinf(shownM)) return std::nullopt;
    const glm::dvec3 point = view.eye() + ray * (shownM / glm::dot(ray, view.forward()));
    // The close-up's displacement is invented.
    if (shownM != groundM || !(GroundPass::showsCloseUp(frame) || (onData && frame.ground.hasRelief))) return point;
    geo::Geodetic place = geo::toGeodetic(point);
    place.heightM =
        frame.ground.mesh->ground->heightM(place.latDeg, place.lonDeg) * frame.appearance.relief.exaggeration;
    return geo::toEcef(place);
}

}  // namespace geodrape::render
