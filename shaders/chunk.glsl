// What meshes and clouds share: a chunk's transform and its colour mode.
#include "frame.glsl"

// Row 0 is the height ramp, and row 1 the colours of the LAS classes.
layout(binding = 6) uniform sampler2D palette;

// ChunkUniforms in src/render/chunk_uniforms.hpp has the same layout. Directions are in view space.
layout(std140, binding = 2) uniform ChunkUniforms {
    mat4 chunkToView;
    // The ellipsoid's normal and the height at the chunk's origin.
    vec3 chunkUp;
    float chunkHeightM;
    vec3 solidColour;
    int colourMode;
    // The heights or intensities at the ramp's ends.
    vec2 rampRange;
    float mapShare;
    float spacingM;
    vec3 materialColour;
    uint pointCount;
    // A bit for each class.
    uvec4 hiddenClasses[2];
    vec3 towardsSun;
    uint hiddenFlags;
};

// The values of ColourMode in src/scene/style.hpp.
const int COLOUR_OWN = 0;
const int COLOUR_HEIGHT = 1;
const int COLOUR_INTENSITY = 2;
const int COLOUR_CLASS = 3;
const int COLOUR_SOLID = 4;

float heightAt(vec3 position) {
    vec3 offset = mat3(chunkToView) * position;
    float up = dot(offset, chunkUp);
    return chunkHeightM + up + (dot(offset, offset) - up * up) / (2.0 * 6371000.0);
}

vec3 toView(vec3 position) {
    // Up is the point's own, so that neighbouring chunks are stretched alike.
    vec3 offset = mat3(chunkToView) * position;
    vec3 up = chunkUp + (offset - chunkUp * dot(offset, chunkUp)) / 6371000.0;
    return offset + chunkToView[3].xyz + up * (heightAt(position) * (exaggeration - 1.0));
}

vec3 paintColour(vec3 own, float heightM, float intensity, int classification) {
    float value = colourMode == COLOUR_HEIGHT ? heightM : intensity;
    float share = clamp((value - rampRange.x) / (rampRange.y - rampRange.x), 0.0, 1.0);
    ivec2 swatch = colourMode == COLOUR_CLASS ? ivec2(classification, 1) : ivec2(share * 255.0 + 0.5, 0);
    if (colourMode == COLOUR_OWN) return own;
    if (colourMode == COLOUR_SOLID) return solidColour;
    if (colourMode == COLOUR_INTENSITY) return vec3(mix(0.08, 1.0, share));
    return texelFetch(palette, swatch, 0).rgb;
}

// Mixes a colour with the draped map, and gives the G-buffer's paint: see Surface.paint in drape.frag.
vec4 underMap(vec3 colour) {
    return vec4(colour * (1.0 - mapShare), mapShare);
}
