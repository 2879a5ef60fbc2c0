// Draws all slots of the tile atlas as a grid of thumbnails.
layout(binding = 1) uniform sampler2DArray atlas;
// Nonzero for a slot that holds a tile. Reading any other is undefined.
layout(std430, binding = 0) readonly buffer Filled { uint filled[]; };

layout(location = 0) uniform int columns;
layout(location = 1) uniform float cellPx;

out vec4 result;

void main() {
    vec2 at = gl_FragCoord.xy / cellPx;
    int slot = int(at.y) * columns + int(at.x);
    vec2 uv = fract(at);
    if (slot >= filled.length() || min(uv.x, uv.y) * cellPx < 1.0) {
        result = vec4(0.0);
        return;
    }
    vec4 tile = filled[slot] != 0u ? textureLod(atlas, vec3(uv, slot), log2(256.0 / cellPx)) : vec4(0.0);
    result = vec4(tile.rgb + vec3(0.17, 0.18, 0.21) * (1.0 - tile.a), 1.0);
}
