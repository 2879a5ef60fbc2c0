#include "close_up.glsl"
#include "ground.glsl"

// The vertex layout is GroundVertex in src/terrain/mesh/ground_mesh.hpp.
layout(location = 0) in ivec3 wholeM;
layout(location = 1) in vec3 fractionM;
layout(location = 2) in vec3 morphOffsetM;
layout(location = 3) in vec2 heightsM;
layout(location = 4) in vec2 share;

#ifdef PAINTED
// Per patch, for the height blocks at the start and the end of the morph: the patch's corner and width within the
// block, and the block's texture layer. Then the lowest height and the height span of each block.
layout(location = 5) in vec4 fromBlock;
layout(location = 6) in vec4 toBlock;
layout(location = 7) in vec4 blockRangesM;
layout(location = 8) in float patchWidthM;

out GROUND_POINT point;
#endif

// Tessellated patches must meet untessellated ones without a crack.
invariant gl_Position;

void main() {
    // Whole metres subtract exactly, so the error grows only with the distance from the eye.
    precise vec3 fromEye = vec3(wholeM - eyeWholeM) + (fractionM - eyeFractionM) + morphOffsetM * (1.0 - morph);
    vec3 up = normalize((vec3(wholeM) + morphOffsetM * (1.0 - morph)) * vec3(1.0, 1.0, 1.00673950));
    fromEye += up * (mix(heightsM.x, heightsM.y, morph) * (exaggeration - 1.0));
    gl_Position = toClip(earthToView * fromEye);

#ifdef PAINTED
    // A block's first and last samples lie on its edges.
    point.blockUvs = (vec4(fromBlock.xy + share * fromBlock.z, toBlock.xy + share * toBlock.z) * 64.0 + 0.5) / 65.0;
    point.layers = vec2(fromBlock.w, toBlock.w);
    point.rangesM = blockRangesM;
#endif
#ifdef CLOSE_UP
    precise vec3 onPlan = earthToPlan * fromEye;
    point.fromEyeM = onPlan;
    point.inPatch = vec3(share, patchWidthM);
#endif
}
