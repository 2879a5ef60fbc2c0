// Builds a screen-aligned quad from every four texels: see Billboard in src/vectors/labels/label_placer.hpp.
#include "frame.glsl"

layout(binding = 13) uniform samplerBuffer billboards;
layout(binding = 15) uniform sampler2D glyphs;
layout(binding = 2) uniform sampler2D groundDepth;
layout(binding = 3) uniform sampler2D meshDepth;
layout(binding = 5) uniform usamplerBuffer points;
layout(binding = 11) uniform sampler2D buildingDepth;

out vec2 uv;
flat out vec4 colour;
// The scale and offset that turn the signed distance field's value into coverage.
flat out vec2 ramp;

const float TEXELS_PER_EM = 32.0;
const float REACH_TEXELS = 6.0;

float nearestDepth(vec2 at) {
    ivec2 pixel = ivec2(clamp(at, vec2(0.0), sizePx - 1.0));
    float depth = 0.0;
#ifdef GLOBE
    depth = texelFetch(groundDepth, pixel, 0).r;
#endif
#ifdef MESHES
    depth = max(depth, texelFetch(meshDepth, pixel, 0).r);
#endif
#ifdef CLOUDS
    depth = max(depth, uintBitsToFloat(texelFetch(points, pixel.y * int(sizePx.x) + pixel.x).r));
#endif
#ifdef BUILDINGS
    depth = max(depth, texelFetch(buildingDepth, pixel, 0).r);
#endif
    return depth;
}

// A label fades out as a whole when a surface comes in front of its anchor.
float visibility(vec2 anchorPx, float depthM, float depthToleranceM) {
    vec3 depths = vec3(nearestDepth(anchorPx + vec2(0.0, 2.0)), nearestDepth(anchorPx + vec2(-5.0, 6.0)),
                       nearestDepth(anchorPx + vec2(5.0, 6.0)));
    vec3 hidden = smoothstep(depthToleranceM, 1.3 * depthToleranceM, depthM - nearM / max(depths, 1e-20));
    return smoothstep(0.0, 0.6, 1.0 - dot(hidden, vec3(1.0 / 3.0)));
}

void main() {
    int first = gl_VertexID / 6 * 4;
    vec4 anchor = texelFetch(billboards, first);
    vec4 pen = texelFetch(billboards, first + 1);
    vec4 image = texelFetch(billboards, first + 2);
    vec4 style = texelFetch(billboards, first + 3);
    vec2 corner = vec2((0x16 >> gl_VertexID % 6) & 1, (0x34 >> gl_VertexID % 6) & 1);

    vec2 anchorPx = anchor.xy * (focalPx / anchor.z) + 0.5 * sizePx;
    vec2 em = corner * image.zw / TEXELS_PER_EM;
    vec2 offsetPx = pen.xy + pen.zw * em.x + vec2(-pen.w, pen.z) * em.y;
    gl_Position = vec4((anchorPx + vec2(offsetPx.x, -offsetPx.y)) / sizePx * 2.0 - 1.0, 0.5, 1.0);

    uv = (image.xy + corner * image.zw) / vec2(textureSize(glyphs, 0));
    colour = vec4(unpackUnorm4x8(uint(style.x)).rgb, 1.0) * (style.y * visibility(anchorPx, anchor.z, anchor.w));
    float reachPx = REACH_TEXELS * length(pen.zw) / TEXELS_PER_EM;
    ramp = vec2(2.0 * reachPx, min(style.z + 0.5, reachPx) - reachPx);
}
