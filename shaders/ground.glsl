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

// What one shader stage passes to the next. Each member covers two height blocks, those at the start and the end of the
// morph: the UV in each, their texture layers, and their lowest heights and height spans. CLOSE_UP adds the position on
// the materials' plane, and the UV within the patch followed by the patch's width.
#ifdef CLOSE_UP
#define GROUND_POINT GroundPoint { vec4 blockUvs; flat vec2 layers; flat vec4 rangesM; vec3 fromEyeM; vec3 inPatch; }
#else
#define GROUND_POINT GroundPoint { vec4 blockUvs; flat vec2 layers; flat vec4 rangesM; }
#endif
