// Tints the ground that the observer sees green, and darkens the rest of the viewshed's circle.

// Red is the hidden fraction of a cell, and green the visible one.
layout(binding = 16) uniform sampler2D viewshedCells;

layout(std140, binding = 5) uniform ViewshedUniforms {
    // Its z is negative on the Earth's far side.
    mat4 localToViewshed;
};

// `atSeaLevel` is in local space.
vec3 withViewshed(vec3 colour, vec3 atSeaLevel) {
    vec3 at = (localToViewshed * vec4(atSeaLevel, 1.0)).xyz;
    vec2 cover = textureLod(viewshedCells, at.xy, 0.0).rg * step(0.0, at.z);
    return mix(colour * (1.0 - 0.45 * cover.x), vec3(0.15, 0.85, 0.25), 0.45 * cover.y);
}
