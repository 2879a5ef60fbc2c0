// What every pass knows of the frame. FrameUniforms in src/render/frame_uniforms.hpp has the same layout.
//
// View space is metres from the eye: right, up and forward.
// Local space is metres east, north and up of the foot, a point on the ellipsoid under the eye.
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
    // The widest that a texel may be.
    float texelPx;
    // For eye-dome lighting.
    int edgeRadiusPx;
    float edgeStrength;
    // All heights are drawn times this.
    float exaggeration;
    float haze;
};

vec4 toClip(vec3 view) {
    return vec4(view.xy * (2.0 * focalPx / sizePx), nearM, view.z);
}
