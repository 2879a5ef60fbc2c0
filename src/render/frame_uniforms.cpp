#include "render/frame_uniforms.hpp"

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

#include "render/bindings.hpp"

namespace geodrape {

Geodetic footOf(const View& view) {
    // Mercator has no pole, so over the ice caps the foot stays on the map's edge.
    return {std::clamp(view.camera().eye.latDeg, -mercatorEdgeDeg, mercatorEdgeDeg), view.camera().eye.lonDeg, 0};
}

FrameUniforms FrameUniforms::of(const Frame& frame) {
    const View& view = frame.view;
    const Geodetic foot = footOf(view);
    const glm::dmat3 earthToLocal = glm::transpose(enuAxes(foot));
    const glm::dvec2 onMap = toMercator(foot.latDeg, foot.lonDeg);
    const glm::dvec2 cells = glm::fract(onMap) * cellsAcrossMap;
    const double sinLat = std::sin(toRadians(foot.latDeg));
    // More than a float's error, so that no place wraps from one pole to the other.
    constexpr double edgeMargin = 5e-7;
    const Rgb background = frame.appearance.background.value_or(frame.appearance.flat ? Rgb{0, 0, 0} : Rgb{36, 40, 48});

    return {.viewToLocal = glm::mat3x4(glm::mat3(earthToLocal * view.axes())),
            .eyeLocal = earthToLocal * (view.eye() - toEcef(foot)),
            .focalPx = static_cast<float>(view.focalPx()),
            .sizePx = view.sizePx(),
            .nearM = static_cast<float>(frame.nearM),
            .footRadiusM = static_cast<float>(primeVerticalRadiusM(sinLat)),
            .footCell = glm::min(cells, cellsAcrossMap - 1),
            .footFraction = glm::fract(cells),
            .footSinLat = static_cast<float>(sinLat),
            .footCosLat = static_cast<float>(std::cos(toRadians(foot.latDeg))),
            .mapReach = glm::dvec2(edgeMargin - onMap.y, 1 - edgeMargin - onMap.y),
            .background = toUnitColour(background),
            .texelPx = frame.detail.texelPx,
            .edgeRadiusPx = std::max(1, static_cast<int>(2 * frame.displayScale)),
            .edgeStrength = 0.05F * frame.detail.edgeShading,
            .exaggeration = frame.appearance.relief.exaggeration,
            .haze = frame.appearance.relief.haze};
}

void FrameUniforms::bind(const GlBuffer& buffer) const {
    refill(buffer, std::span(this, 1));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::frameBlock, buffer.name());
}

}  // namespace geodrape
