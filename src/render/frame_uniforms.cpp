#include "render/frame_uniforms.hpp"

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

#include "render/bindings.hpp"

namespace geodrape::render {
namespace {

/// The radius within which the NEARBY series hold, as a fraction of the foot's distance from the Earth's axis.
constexpr double nearbyShare = 0.2;

double nearbyM(const geo::Geodetic& foot) {
    return nearbyShare * geo::equatorRadiusM * std::cos(geo::toRadians(foot.latDeg));
}

/// Fits a polynomial for Mercator's y through five places on the foot's meridian. Returns the coefficients of the
/// powers 1 to 5 of the tangent of the step north.
std::array<double, 5> fitNorthTerms(const geo::Geodetic& foot, double meridianM) {
    constexpr std::array shares{0.0, -0.55, 0.55, -0.92, 0.92};
    const auto mercatorY = [](double latDeg) {
        return -std::asinh(std::tan(geo::toRadians(latDeg))) / geo::toRadians(360);
    };
    std::array<double, 5> tangents{};
    std::array<double, 5> terms{-1 / (geo::toRadians(360) * std::cos(geo::toRadians(foot.latDeg)))};
    for (size_t i = 1; i < shares.size(); ++i) {
        const geo::Geodetic place{foot.latDeg + geo::toDegrees(shares[i] * nearbyM(foot) / meridianM), foot.lonDeg};
        const glm::dvec3 local = (geo::toEcef(place) - geo::toEcef(foot)) * geo::enuAxes(foot);
        tangents[i] = local.y / (meridianM + local.z);
        terms[i] = (mercatorY(place.latDeg) - mercatorY(foot.latDeg)) / tangents[i];
    }
    // Newton's divided differences, then multiplied out.
    for (size_t order = 1; order < 5; ++order) {
        for (size_t i = 4; i >= order; --i) terms[i] = (terms[i] - terms[i - 1]) / (tangents[i] - tangents[i - order]);
    }
    for (size_t first = 4; first-- > 0;) {
        for (size_t i = first; i < 4; ++i) terms[i] -= tangents[first] * terms[i + 1];
    }
    return terms;
}

}  // namespace

bool isAllNearby(const scene::Frame& frame) {
    const geo::Geodetic& eye = frame.view.camera().eye;
    return std::abs(eye.latDeg) < geo::mercatorEdgeDeg && frame.farthestM < nearbyM(eye);
}

geo::Geodetic footOf(const geo::View& view) {
    // Mercator has no pole, so over the ice caps the foot stays on the map's edge.
    return {std::clamp(view.camera().eye.latDeg, -geo::mercatorEdgeDeg, geo::mercatorEdgeDeg), view.camera().eye.lonDeg,
            0};
}

FrameUniforms FrameUniforms::of(const scene::Frame& frame) {
    const geo::View& view = frame.view;
    const geo::Geodetic foot = footOf(view);
    const glm::dmat3 earthToLocal = glm::transpose(geo::enuAxes(foot));
    const glm::dvec2 onMap = geo::toMercator(foot.latDeg, foot.lonDeg);
    const glm::dvec2 cells = glm::fract(onMap) * cellsAcrossMap;
    const double sinLat = std::sin(geo::toRadians(foot.latDeg));
    // More than a float's error, so that no place wraps from one pole to the other.
    constexpr double edgeMargin = 5e-7;
    const scene::Rgb background =
        frame.appearance.background.value_or(frame.appearance.flat ? scene::Rgb{0, 0, 0} : scene::Rgb{36, 40, 48});
    const double meridianM = geo::meridianRadiusM(sinLat);
    const std::array<double, 5> north = fitNorthTerms(foot, meridianM);

    return {.viewToLocal = glm::mat3x4(glm::mat3(earthToLocal * view.axes())),
            .eyeLocal = earthToLocal * (view.eye() - geo::toEcef(foot)),
            .focalPx = static_cast<float>(view.focalPx()),
            .sizePx = view.sizePx(),
            .nearM = static_cast<float>(frame.nearM),
            .footRadiusM = static_cast<float>(geo::primeVerticalRadiusM(sinLat)),
            .footCell = glm::min(cells, cellsAcrossMap - 1),
            .footFraction = glm::fract(cells),
            .footSinLat = static_cast<float>(sinLat),
            .footCosLat = static_cast<float>(std::cos(geo::toRadians(foot.latDeg))),
            .mapReach = glm::dvec2(edgeMargin - onMap.y, 1 - edgeMargin - onMap.y),
            .background = toUnitColour(background),
            .texelPx = frame.detail.texelPx,
            .edgeRadiusPx = std::max(1, static_cast<int>(2 * frame.displayScale)),
            .edgeStrength = 0.05F * frame.detail.edgeShading,
            .exaggeration = frame.appearance.relief.exaggeration,
            .haze = frame.appearance.relief.haze,
            .northTerms = {north[0], north[1], north[2], north[3]},
            .lastNorthTerm = static_cast<float>(north[4]),
            .footMeridianRadiusM = static_cast<float>(meridianM),
            .jitterPx = {0, 0}};
}

void FrameUniforms::bind(const GlBuffer& buffer) const {
    refill(buffer, std::span(this, 1));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::frameUbo, buffer.name());
}

}  // namespace geodrape::render
