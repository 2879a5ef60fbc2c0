// Stands extruded buildings on the ground, and lights their walls.
#include "frame.glsl"
#include "draw_style.glsl"

// For each building: the height of its floor, and its height above that floor.
layout(binding = 14) uniform samplerBuffer floors;
layout(location = 0) uniform vec2 towardsSun;
layout(location = 1) uniform float displayScale;

layout(location = 0) in vec2 position;
layout(location = 1) in float heightDm;
layout(location = 2) in uvec2 buildingAndDrawStyle;
layout(location = 3) in vec2 facingAndPart;
// Per draw, in view space: the render tile's position at sea level and its up vector, each as a bilinear patch.
layout(location = 4) in mat4x3 level;
layout(location = 8) in mat4x3 upward;
layout(location = 12) in vec4 part;
// The indices of the draw's first building and first draw style.
layout(location = 13) in uvec2 firsts;

out gl_PerVertex {
    vec4 gl_Position;
    float gl_ClipDistance[4];
};
// The G-buffer's paint: see Surface.paint in drape.frag.
out vec4 colour;

const float USUAL_BUILDING_M = 20.0;

void main() {
    vec2 building = texelFetch(floors, int(firsts.x + buildingAndDrawStyle.x)).xy;
    uint drawStyle = firsts.y + buildingAndDrawStyle.y;
    vec4 weights = vec4(1.0, position, position.x * position.y);
    vec3 up = upward * weights;
    vec3 foot = level * weights + up * building.x;

    // Buildings grow out of the ground as they come near.
    float logDistance = styleDistance(max(foot.z, 1.0) * displayScale / focalPx, abs(dot(up, normalize(foot))));
    float rise = within(drawStyleField(drawStyle, 4).y + log2(max(building.y / USUAL_BUILDING_M, 1.0)), logDistance);
    float heightM = 0.1 * heightDm;
    gl_Position = toClip(foot + up * (min(heightM, heightM * rise) - (1.0 - rise)) * exaggeration);
    // A building under a mesh or cloud is given no height, and is culled here.
    if (building.y <= 0.0) gl_Position = vec4(2.0, 2.0, 0.0, 1.0);
    gl_ClipDistance[0] = position.x - part.x;
    gl_ClipDistance[1] = position.y - part.y;
    gl_ClipDistance[2] = part.z - position.x;
    gl_ClipDistance[3] = part.w - position.y;

    float light = 1.0;
#ifndef FLAT
    float facing = facingAndPart.x * (6.2831853 / 256.0);
    // Darker towards the street, which tells a wall from the ground before it.
    light = (0.91 + 0.09 * dot(vec2(sin(facing), cos(facing)), towardsSun)) * mix(0.93, 1.0, heightM / max(building.y, 3.0));
#endif
    // The maps and vectors are draped on a roof, as on the ground.
    colour = facingAndPart.y == 0.0 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(drawStyleField(drawStyle, 0).rgb * light, 0.0);
}
