#pragma once

#include <glm/mat3x4.hpp>

#include "render/gl_objects.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// The uniform block in shaders/frame.glsl, which explains the fields.
struct alignas(16) FrameUniforms {
    glm::mat3x4 viewToLocal;
    glm::vec3 eyeLocal;
    float focalPx;
    glm::vec2 sizePx;
    float nearM;
    float footRadiusM;
    glm::uvec2 footCell;
    glm::vec2 footFraction;
    float footSinLat;
    float footCosLat;
    glm::vec2 mapReach;
    glm::vec3 background;
    float texelPx;
    int32_t edgeRadiusPx;
    float edgeStrength;
    float exaggeration;
    float haze;
    glm::vec4 northTerms;
    float lastNorthTerm;
    float footMeridianRadiusM;
    glm::vec2 jitterPx;

    static FrameUniforms of(const scene::Frame& frame);
    /// Replaces the buffer's content with these values, and binds it.
    void bind(const GlBuffer& buffer) const;
};
static_assert(sizeof(FrameUniforms) == 176);

/// Whether all that the frame shows is near enough for the series approximations that NEARBY turns on in
/// shaders/place.glsl.
bool isAllNearby(const scene::Frame& frame);

/// The origin of the shaders' local space: the point on the ellipsoid under the eye.
geo::Geodetic footOf(const geo::View& view);

/// The Mercator world is this many fixed-point units (cells) wide and high; see MapPoint in shaders/place.glsl.
constexpr double cellsAcrossMap = 4294967296.0;

inline glm::vec3 toUnitColour(const scene::Rgb& colour) {
    return glm::vec3(colour[0], colour[1], colour[2]) / 255.0F;
}

}  // namespace geodrape::render
