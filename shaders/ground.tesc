// Tessellates the triangles near the eye. An edge's level depends only on its two ends, in either order, so
// neighbouring triangles agree and leave no crack.
#include "close_up.glsl"
#include "ground.glsl"

layout(vertices = 3) out;

in GROUND_POINT corners[];
out GROUND_POINT kept[];

const float STEP_PX = 20.0;

float levelOf(vec3 from, vec3 to) {
    precise float lengthM = distance(from, to);
    precise float toLineM = length(cross(from, to)) / max(lengthM, 1e-6);
    precise vec2 beyond = vec2(dot(from, to - from), dot(to, from - to));
    precise float awayM = all(lessThan(beyond, vec2(0.0))) ? toLineM : min(length(from), length(to));
    // No finer than the texels of the displacement.
    float stepM = max(awayM * STEP_PX / focalPx, 1.0 / (256.0 * uvsPerM.x));
    float near = 1.0 - smoothstep(0.7, 0.95, awayM / displacedWithinM);
    return clamp(near * lengthM / stepM, 1.0, 63.0);
}

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    kept[gl_InvocationID].blockUvs = corners[gl_InvocationID].blockUvs;
    kept[gl_InvocationID].layers = corners[gl_InvocationID].layers;
    kept[gl_InvocationID].rangesM = corners[gl_InvocationID].rangesM;
    kept[gl_InvocationID].fromEyeM = corners[gl_InvocationID].fromEyeM;
    kept[gl_InvocationID].inPatch = corners[gl_InvocationID].inPatch;
    if (gl_InvocationID != 0) return;

    vec3 levels = vec3(levelOf(corners[1].fromEyeM, corners[2].fromEyeM), levelOf(corners[2].fromEyeM, corners[0].fromEyeM),
                       levelOf(corners[0].fromEyeM, corners[1].fromEyeM));
    gl_TessLevelOuter[0] = levels.x;
    gl_TessLevelOuter[1] = levels.y;
    gl_TessLevelOuter[2] = levels.z;
    gl_TessLevelInner[0] = max(levels.x, max(levels.y, levels.z));
}
