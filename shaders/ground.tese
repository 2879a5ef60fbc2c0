// Displaces each tessellated vertex by the heights of its materials.
#include "close_up.glsl"
#include "ground_blocks.glsl"

layout(triangles, fractional_odd_spacing, ccw) in;

in GROUND_POINT corners[];
out GROUND_POINT point;

const vec4 DISPLACEMENT_M = vec4(1.5, 0.35, 0.5, 0.6);

// On an edge one weight is 0, so the triangles on both sides get the same bits.
#define BLENDED(of, member) (of[0].member * gl_TessCoord.x + of[1].member * gl_TessCoord.y + of[2].member * gl_TessCoord.z)

void main() {
    precise vec4 position = BLENDED(gl_in, gl_Position);
    precise vec4 blockUvs = BLENDED(corners, blockUvs);
    precise vec3 fromEyeM = BLENDED(corners, fromEyeM);
    precise vec2 share = BLENDED(corners, inPatch.xy);

    float awayM = length(fromEyeM);
    float level = log2(awayM * 256.0 * uvsPerM.x * 12.0 / focalPx);
    vec2 uv = materialUvs(fromEyeM).xy;
    vec4 heights = mix(textureLod(materials, vec3(uv, HEIGHT), floor(level)),
                       textureLod(materials, vec3(uv, HEIGHT), floor(level) + 1.0), fract(level));
    vec3 ground = groundAt(blockUvs, corners[0].layers, corners[0].rangesM);
    vec4 vast = textureLod(materials, vec3(vastUv(fromEyeM), HEIGHT), 0.0);
    float liftM = dot(materialWeights(ground, vast, heights), (heights - 0.55) * DISPLACEMENT_M) * dryness(ground);
    // Neighbouring patches may disagree on the slope, so their shared edges are not displaced.
    vec2 insideM = (0.5 - abs(share - 0.5) - 1e-5) * corners[0].inPatch.z;
    liftM *= smoothstep(0.0, 1.0, min(insideM.x, insideM.y)) * (1.0 - smoothstep(0.4, 0.7, awayM / displacedWithinM));

    gl_Position = position + toClip(vec3(0.0, 0.0, liftM) * viewToLocal) * vec4(1.0, 1.0, 0.0, 1.0);
    point.blockUvs = blockUvs;
    point.layers = corners[0].layers;
    point.rangesM = corners[0].rangesM;
    point.fromEyeM = fromEyeM;
    point.inPatch = vec3(share, corners[0].inPatch.z);
}
