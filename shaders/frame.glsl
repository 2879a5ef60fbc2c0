// The uniforms that all passes share. FrameUniforms in src/render/frame_uniforms.hpp has the same layout.
//
// View space is metres from the eye: right, up and forward.
// Local space is metres east, north and up of the foot, a point on the ellipsoid under the eye.
#include "forwarded_uniforms.glsl"

layout(std140, binding = 0) uniform FrameUniforms {
    mat3 viewToLocal;
    vec3 eyeLocal;
    float focalPx;
    vec2 sizePx;
    // Depth is nearM / z: reversed, with no far plane, and 0 where nothing is drawn.
    float nearM;
    // The prime vertical radius.
    float footRadiusM;
    // The foot on the map, as a MapPoint.
    uvec2 footCell;
    vec2 footFraction;
    float footSinLat;
    float footCosLat;
    // How far the map reaches north and south of the foot, in map heights.
    vec2 mapReach;
    vec3 background;
    // The largest size of a map texel on screen. It sets the maps' LOD.
    float texelPx;
    // For eye-dome lighting.
    int edgeRadiusPx;
    float edgeStrength;
    // All heights are drawn times this.
    float exaggeration;
    float haze;
    // For NEARBY in place.glsl: the terms of Mercator's y by the tangent of the step north, in map heights.
    vec4 northTerms;
    float lastNorthTerm;
    float footMeridianRadiusM;
    // The sub-pixel shift of the picture, for anti-aliasing.
    vec2 jitterPx;
#ifndef FORWARD_UNIFORMS
};
#else
} frame;
#define FRAME_MEMBERS(EACH) \
    EACH(frame, mat3, viewToLocal) EACH(frame, vec3, eyeLocal) EACH(frame, float, focalPx) EACH(frame, vec2, sizePx) \
    EACH(frame, float, nearM) EACH(frame, float, footRadiusM) EACH(frame, uvec2, footCell) \
    EACH(frame, vec2, footFraction) EACH(frame, float, footSinLat) EACH(frame, float, footCosLat) \
    EACH(frame, vec2, mapReach) EACH(frame, vec3, background) EACH(frame, float, texelPx) \
    EACH(frame, int, edgeRadiusPx) EACH(frame, float, edgeStrength) EACH(frame, float, exaggeration) \
    EACH(frame, float, haze) EACH(frame, vec4, northTerms) EACH(frame, float, lastNorthTerm) \
    EACH(frame, float, footMeridianRadiusM) EACH(frame, vec2, jitterPx)
FRAME_MEMBERS(DECLARE_FORWARDED)
#endif

#ifndef FORWARD_UNIFORMS
vec4 toClip(vec3 view) {
    return vec4((view.xy * focalPx + jitterPx * view.z) * (2.0 / sizePx), nearM, view.z);
}
#endif
