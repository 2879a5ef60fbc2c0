// Extrudes a vertex from a line's centre to its edge.
//
// That is done in pen space, where the pen is round and a unit is a pixel. For a line of constant screen width, pen
// space is the screen up to a rotation. For a line that lies flat, it is the ground.
#include "vector.glsl"

layout(location = 3) in vec4 directions;
layout(location = 4) in float along;
layout(location = 5) in float ownWidth;
layout(location = 8) in vec2 sideAndCap;

out vec4 colour;
// From the centre: across the line, and beyond its end.
out vec2 fromCentre;
// The width of the anti-aliasing in those two directions.
out vec2 blur;
out float radius;
// The position in dash periods, half of a dash's fraction of the period, and the sharpness of its ends.
out vec3 dash;

// The typical width of a render tile on screen.
const float RENDER_TILE_PX = 450.0;

float widthPx(float logDistance) {
    vec4 distances = drawStyleField(drawStyleAndRank.x, 1);
    vec4 widths = drawStyleField(drawStyleAndRank.x, 2);
    vec3 done = clamp((logDistance - distances.xyz) / (distances.yzw - distances.xyz), 0.0, 1.0);
    return ownWidth > 0.0 ? ownWidth / 64.0 : exp2(widths.x + dot(done, widths.yzw - widths.xyz));
}

void main() {
    Spot spot = spotHere();
    vec4 lineStyle = drawStyleField(drawStyleAndRank.x, 3);
    colour = colourAt(spot);
    radius = (0.5 * widthPx(spot.logDistance) + lineStyle.x) * displayScale;

    // These matrices take steps along the view's ground axes, measured in pixels of ground that faces the eye.
    vec3 stretch = max(spot.stretch.xyz, vec3(0.1, -20.0, 0.04));
    mat2 toScreen = mat2(stretch.x, 0.0, stretch.y, stretch.z);
    mat2 toPen = lineStyle.w > 0.0 ? toScreen : mat2(1.0);
    mat2 toTexels = mat2((axesToBand[0].xy - spot.uv * axesToBand[0].z) * bandTexels,
                         (axesToBand[1].xy - spot.uv * axesToBand[1].z) * bandTexels) / (spot.w * spot.stretch.w);

    vec2 arriving = normalize(toPen * (toAxes() * directions.xy));
    vec2 leaving = normalize(toPen * (toAxes() * directions.zw));
    vec2 sum = arriving + leaving;
    vec2 tangent = sum * inversesqrt(max(dot(sum, sum), 1e-12));
    vec2 normal = vec2(-tangent.y, tangent.x);
    float mitre = 1.0 / max(dot(tangent, leaving), 0.5);

    // An edge is smoothed over a texel or most of a pixel, whichever is more. The drape's filter adds the rest.
    mat2 perPixel = toPen * inverse(toScreen) * 0.75;
    mat2 perTexel = toPen * inverse(toTexels);
    blur = min(max(vec2(length(normal * perPixel), length(tangent * perPixel)),
                   vec2(length(normal * perTexel), length(tangent * perTexel))), 40.0);
    // An invisible line collapses to triangles with no area.
    fromCentre = sideAndCap * (radius + 0.5 * blur) * sign(colour.a);

    float tilePx = spot.stretch.w * renderTile.z;
    float periodTiles = (lineStyle.y + lineStyle.z) / RENDER_TILE_PX;
    float periodPx = periodTiles * tilePx * length(toPen * (toAxes() * directions.zw));
    dash = vec3(along / periodTiles, lineStyle.z > 0.0 ? 0.5 * lineStyle.y / (lineStyle.y + lineStyle.z) : 1e4,
                periodPx / blur.y);

    vec2 offset = inverse(toPen) * (normal * (fromCentre.x * mitre) + tangent * fromCentre.y);
    emit(position + toAxes() * offset / tilePx);
}
