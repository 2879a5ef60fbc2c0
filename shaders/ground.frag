// Hillshading, hypsometric tint and contours. They come from the height blocks, so the mesh's LOD does not show.
#include "close_up.glsl"
#include "ground_blocks.glsl"

#ifdef PAINTED
in GROUND_POINT point;

// The G-buffer's paint: see Surface.paint in drape.frag.
out vec4 paint;

vec4 overlaid(vec4 under, vec3 colour, float cover) {
    return mix(under, vec4(colour, 0.0), cover);
}

vec3 tintAt(float heightM) {
    float share = 4.0 * (heightM - tintRangeM.x) / (tintRangeM.y - tintRangeM.x);
    vec3 colour = mix(vec3(0.33, 0.60, 0.42), vec3(0.74, 0.81, 0.50), clamp(share, 0.0, 1.0));
    colour = mix(colour, vec3(0.89, 0.76, 0.50), clamp(share - 1.0, 0.0, 1.0));
    colour = mix(colour, vec3(0.66, 0.48, 0.38), clamp(share - 2.0, 0.0, 1.0));
    return mix(colour, vec3(0.98), clamp(share - 3.0, 0.0, 1.0));
}

// How much of the pixel a line covers. Lines fade out before they crowd, and level ground has none.
float contourCover(float heightM, float metresPerPx, float intervalM, float widthPx) {
    float awayPx = abs(fract(heightM / intervalM + 0.5) - 0.5) * intervalM / max(metresPerPx, 1e-9);
    float apartPx = intervalM / max(metresPerPx, 1e-9);
    return clamp(0.5 * widthPx + 0.5 - awayPx, 0.0, 1.0) * smoothstep(3.0, 7.0, apartPx) * float(metresPerPx > 1e-6);
}

#ifdef CLOSE_UP
const mat4x3 DARK = mat4x3(0.25, 0.24, 0.23, 0.16, 0.27, 0.08, 0.29, 0.22, 0.15, 0.80, 0.85, 0.93);
const mat4x3 LIGHT = mat4x3(0.70, 0.67, 0.62, 0.52, 0.62, 0.27, 0.64, 0.55, 0.41, 0.99, 0.99, 1.00);
const vec4 COARSE_BUMP = vec4(2.2, 0.8, 1.0, 1.2);
const vec4 FINE_BUMP = vec4(1.4, 1.3, 1.5, 0.7);

// The paint of the close-up materials, which also perturb the normal. Near the eye they hide most of the map.
vec4 closeUpPaint(vec3 ground, inout vec3 normal) {
    vec4 uvs = materialUvs(point.fromEyeM);
    float awayM = length(point.fromEyeM);
    // The mip bias keeps level ground sharp at grazing angles.
#define COARSE(layer) (texture(materials, vec3(uvs.xy, layer), -1.0) - 0.5)
#define FINE(layer) (texture(materials, vec3(uvs.zw, layer), -1.0) - 0.5)
    vec4 vast = textureLod(materials, vec3(vastUv(point.fromEyeM), HEIGHT), 0.0);
    vec4 coarse = COARSE(HEIGHT);
    vec4 weights = materialWeights(ground, vast, coarse + 0.5);
    float cover = (1.0 - smoothstep(150.0, 1800.0, awayM)) * dryness(ground);
    vec2 tilt = vec2(dot(weights, COARSE(SLOPE_X) * COARSE_BUMP + FINE(SLOPE_X) * FINE_BUMP),
                     dot(weights, COARSE(SLOPE_Y) * COARSE_BUMP + FINE(SLOPE_Y) * FINE_BUMP));
    normal = normalize(normal - vec3(tilt * cover, 0.0));

    vec4 tones = clamp(0.5 + 0.7 * (vast.yzyy - 0.5) + 0.35 * coarse + FINE(TONE), 0.0, 1.0);
    vec3 albedo = DARK * (weights * (1.0 - tones)) + LIGHT * (weights * tones);
    float gloss = 0.5 - dot(weights, FINE(ROUGHNESS));
    float facing = max(dot(normal, normalize(towardsSun - point.fromEyeM / awayM)), 1e-3);
    return overlaid(vec4(0.0, 0.0, 0.0, 1.0), albedo + 0.5 * gloss * gloss * pow(facing, 6.0 + 70.0 * gloss), 0.85 * cover);
}
#endif

void main() {
    vec3 ground = groundAt(point.blockUvs, point.layers, point.rangesM);
    vec3 normal = normalize(vec3(ground.xy * exaggeration, sqrt(max(1.0 - dot(ground.xy, ground.xy), 1e-4))));
    paint = vec4(0.0, 0.0, 0.0, 1.0);
#ifdef CLOSE_UP
    paint = closeUpPaint(ground, normal);
#endif
    // Level ground keeps the map's colours. Slopes in shadow get only sky light, which falls with their steepness.
    float light = 1.0 + shading * (0.75 * (max(dot(normal, towardsSun), 0.0) - towardsSun.z) + 0.16 * (normal.z - 1.0));
    light = max(light, 0.12);

#ifdef TINT
    paint = overlaid(paint, tintAt(ground.z), 0.7);
#endif
#ifdef CONTOURS
    float metresPerPx = length(vec2(dFdx(ground.z), dFdy(ground.z)));
    float cover = max(0.55 * contourCover(ground.z, metresPerPx, contourM, 0.9),
                      0.8 * max(contourCover(ground.z, metresPerPx, 5.0 * contourM, 1.4),
                                contourCover(ground.z, metresPerPx, 25.0 * contourM, 1.4)));
    paint = overlaid(paint, vec3(0.45, 0.27, 0.12), cover);
#endif
    paint = overlaid(paint * min(light, 1.0), vec3(1.0, 0.98, 0.92), 0.8 * max(light - 1.0, 0.0));
}
#else
void main() {}
#endif
