// GroundUniforms in src/render/ground_pass.cpp has the same layout.
#include "frame.glsl"

layout(std140, binding = 3) uniform GroundUniforms {
    mat3 earthToView;
    // The eye, Earth-centred.
    ivec3 eyeWholeM;
    float morph;
    vec3 eyeFractionM;
    float shading;
    // East, north and up.
    vec3 towardsSun;
    float contourM;
    vec2 tintRangeM;
};
