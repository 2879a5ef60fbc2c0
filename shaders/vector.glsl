// What the vertex shaders of fills and strokes share: the render tile, the draw style, and the local foreshortening.
#include "vector_buffer.glsl"
#include "draw_style.glsl"

layout(binding = 14) uniform sampler2D stretchField;

layout(location = 0) in vec2 position;
layout(location = 1) in vec4 ownColour;
layout(location = 2) in uvec2 drawStyleAndRank;
// Per draw: the render tile's corner in the view's ground axes and its side, and the part of it that is shown.
layout(location = 6) in vec3 renderTile;
layout(location = 7) in vec4 part;

out gl_PerVertex {
    vec4 gl_Position;
    float gl_ClipDistance[5];
};

const float NEAREST_W = 0.05;

// How the ground at a vertex is seen.
struct Spot {
    // The position in the band, clamped to it.
    vec2 uv;
    float w;
    // As GroundPerspective::Band::stretchField.
    vec4 stretch;
    float logDistance;
};

mat2 toAxes() {
    return mat2(mapToAxes.xy, mapToAxes.zw);
}

Spot spotHere() {
    vec2 at = renderTile.xy + toAxes() * position * renderTile.z;
    vec3 projected = axesToBand * vec3(at, 1.0);
    float w = max(projected.z, NEAREST_W);
    vec2 uv = clamp(projected.xy / w, 0.0, 1.0);
    vec4 stretch = textureLod(stretchField, (uv * 32.0 + vec2(0.5, 0.5 + 33.0 * band)) / vec2(33.0, 99.0), 0.0);
    // toAxes() is its own inverse.
    float mapWidthM = 40075017.0 / cosh(3.14159265 * (1.0 - 2.0 * (footY + (toAxes() * at).y)));
    return Spot(uv, w, stretch, styleDistance(mapWidthM * displayScale / stretch.w, stretch.x * stretch.z));
}

// Returns a colour with premultiplied alpha.
vec4 colourAt(Spot spot) {
    vec4 colour = ownColour.a > 0.0 ? ownColour : drawStyleField(drawStyleAndRank.x, 0);
    vec2 range = drawStyleField(drawStyleAndRank.x, 4).xy;
    colour.a *= within(range.y, spot.logDistance) * (1.0 - within(range.x, spot.logDistance));
    return vec4(colour.rgb * colour.a, colour.a);
}

// Sets the vertex's position and clip distances. `inTile` runs from 0 to 1 across the render tile.
void emit(vec2 inTile) {
    vec3 projected = axesToBand * vec3(renderTile.xy + toAxes() * inTile * renderTile.z, 1.0);
    // The depth is the rank, off the middle of a 16-bit step so that rounding and truncation give the same value.
    float depth = (float(drawStyleAndRank.y) + 1.25) / 65535.0;
    gl_Position = vec4(2.0 * projected.xy - projected.z, min(depth, 0.99999) * projected.z, projected.z);
    gl_ClipDistance[0] = inTile.x - part.x;
    gl_ClipDistance[1] = inTile.y - part.y;
    gl_ClipDistance[2] = part.z - inTile.x;
    gl_ClipDistance[3] = part.w - inTile.y;
    gl_ClipDistance[4] = projected.z - NEAREST_W;
}
