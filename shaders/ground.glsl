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

// What the stages hand on. Each member is for the blocks that the morph begins and ends with: the place in each, their
// layers, and their lowest heights and spans. The close-up adds the place on its plane, and the share of the patch with
// the patch's width.
#ifdef CLOSE_UP
#define GROUND_POINT GroundPoint { vec4 blockUvs; flat vec2 layers; flat vec4 rangesM; vec3 fromEyeM; vec3 inPatch; }
#else
#define GROUND_POINT GroundPoint { vec4 blockUvs; flat vec2 layers; flat vec4 rangesM; }
#endif
