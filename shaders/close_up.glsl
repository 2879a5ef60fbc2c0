// Procedural rock, grass, soil and snow for terrain near the eye. Each vec4 of weights or values is in that order.
#include "frame.glsl"

// The layers of src/terrain/ground_materials.hpp.
layout(binding = 17) uniform sampler2DArray materials;
const float HEIGHT = 0.0, TONE = 1.0, SLOPE_X = 2.0, SLOPE_Y = 3.0, ROUGHNESS = 4.0;

// CloseUpUniforms in src/render/close_up.cpp has the same layout.
layout(std140, binding = 6) uniform CloseUpUniforms {
    // Rotates into the plane that the textures lie on, whose axes are roughly east, north and up.
    mat3 earthToPlan;
    // The textures repeat at three scales: coarse, fine and vast.
    vec4 eyeUvs;
    vec3 uvsPerM;
    float snowLineM;
    vec2 eyeVastUv;
    float displacedWithinM;
};

vec4 materialUvs(vec3 fromEyeM) {
    return eyeUvs + fromEyeM.xyxy * uvsPerM.xxyy;
}

vec2 vastUv(vec3 fromEyeM) {
    return eyeVastUv + fromEyeM.xy * uvsPerM.z;
}

// `ground` is as groundAt() gives it. The heights at two scales make the borders ragged.
vec4 materialWeights(vec3 ground, vec4 vast, vec4 coarse) {
    vec4 heights = mix(vast, coarse, vec4(0.4, 0.0, 0.2, 0.04));
    float steepness = length(ground.xy) + 0.3 * (heights.x - 0.5);
    float overSnowM = ground.z - snowLineM + 500.0 * (heights.w - 0.5);
    float snow = smoothstep(-25.0, 25.0, overSnowM) * (1.0 - smoothstep(0.66, 0.74, steepness));
    float rock = smoothstep(0.52, 0.6, steepness + 0.3 * smoothstep(-500.0, 0.0, overSnowM));
    float soil = smoothstep(0.38, 0.5, steepness + 0.9 * (heights.z - 0.5) + 0.5 * smoothstep(-900.0, -300.0, overSnowM));
    return vec4(vec3(rock, (1.0 - rock) * vec2(1.0 - soil, soil)) * (1.0 - snow), snow);
}

// 0 on the sea, which lies at exactly height 0, and 1 on land.
float dryness(vec3 ground) {
    return min(abs(ground.z) * 4.0, 1.0);
}
