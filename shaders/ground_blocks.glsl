// Samples the height blocks at the coordinates that a GROUND_POINT carries.
#include "ground.glsl"

// The normal's east and north components, and the height as a fraction of the block's span.
layout(binding = 8) uniform sampler2DArray blocks;

// A level block has no span, and no layer of its own.
vec3 readBlock(vec2 uv, float layer, vec2 rangeM) {
    vec3 texel = textureLod(blocks, vec3(uv, layer), 0.0).xyz;
    return vec3(rangeM.y > 0.0 ? texel.xy * 2.0 - 1.0 : vec2(0.0), rangeM.x + texel.z * rangeM.y);
}

// The normal's east and north components, and the height, blended across the morph.
vec3 groundAt(vec4 blockUvs, vec2 layers, vec4 rangesM) {
    vec3 ground = readBlock(blockUvs.zw, layers.y, rangesM.zw);
#ifdef MORPHING
    ground = mix(readBlock(blockUvs.xy, layers.x, rangesM.xy), ground, morph);
#endif
    return ground;
}
