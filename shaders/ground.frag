// Light, tint and contours, from the blocks' own heights and not from the triangles.
#include "ground.glsl"

#ifdef PAINTED
// The normal's east and north, and the height as a share of the block's span.
layout(binding = 8) uniform sampler2DArray blocks;

in vec4 blockUvs;
flat in vec2 layers;
flat in vec4 rangesM;

// As Surface.paint in drape.frag.
out vec4 paint;

// The normal's east and north, and the height. A level block has no span, and no layer of its own.
vec3 readBlock(vec2 uv, float layer, vec2 rangeM) {
    vec3 texel = textureLod(blocks, vec3(uv, layer), 0.0).xyz;
    return vec3(rangeM.y > 0.0 ? texel.xy * 2.0 - 1.0 : vec2(0.0), rangeM.x + texel.z * rangeM.y);
}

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

void main() {
    vec3 ground = readBlock(blockUvs.zw, layers.y, rangesM.zw);
#ifdef MORPHING
    ground = mix(readBlock(blockUvs.xy, layers.x, rangesM.xy), ground, morph);
#endif
    vec3 normal = normalize(vec3(ground.xy * exaggeration, sqrt(max(1.0 - dot(ground.xy, ground.xy), 1e-4))));
    // Level ground keeps the map's colours. Slopes turned from the sun still have the sky's light, the less the steeper.
    float light = 1.0 + shading * (0.75 * (max(dot(normal, towardsSun), 0.0) - towardsSun.z) + 0.16 * (normal.z - 1.0));
    light = max(light, 0.12);

    paint = vec4(0.0, 0.0, 0.0, 1.0);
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
