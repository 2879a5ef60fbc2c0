// Rasterises each point as a disc (a splat), with atomicMax in place of a depth test.
// It runs once for depth, and once more to paint the pixels that each point has won.
#include "chunk.glsl"

layout(local_size_x = 128) in;

layout(std430, binding = 0) readonly buffer Positions { float positions[]; };
// PointAttributes in src/models/stream/chunk.hpp.
layout(std430, binding = 1) readonly buffer PointAttributes { uvec2 pointAttributes[]; };
// The G-buffer: all depths as float bits, which sort as the floats do, then all paints.
layout(std430, binding = 2) buffer Target { uint target[]; };

layout(location = 0) uniform bool painting;
layout(location = 1) uniform float radiusPerSpacing;
layout(location = 2) uniform vec2 radiusRangePx;

// How depth changes from pixel to pixel, as a share of itself, on the level plane through a point.
// Level discs join into smooth ground, on which the map lies unbroken. Seen edge-on, they turn to face the eye.
vec2 levelSlope(vec3 view) {
    float rise = dot(chunkUp, view) / view.z;
    float cubed = rise * rise * rise;
    return chunkUp.xy * cubed / ((cubed * rise + 0.0016) * focalPx);
}

void main() {
    uint index = min(gl_GlobalInvocationID.x, pointCount - 1u);
    vec3 position = vec3(positions[3u * index], positions[3u * index + 1u], positions[3u * index + 2u]);
    uvec2 attributes = pointAttributes[index];
    uint classification = attributes.x >> 24;
    uvec4 hiddenWords = classification < 128u ? hiddenClasses[0] : hiddenClasses[1];
    bool hidden = (hiddenWords[classification >> 5 & 3u] >> (classification & 31u) & 1u) != 0u ||
                  (attributes.y >> 24 & hiddenFlags) != 0u;

    vec3 view = toView(position);
    hidden = hidden || view.z <= nearM;
    view.z = max(view.z, nearM);
    float pixelsPerM = focalPx / view.z;
    vec2 centre = view.xy * pixelsPerM + 0.5 * sizePx + jitterPx;
    float ownSpacingM = spacingM * exp2(float(int(attributes.y >> 16 & 255u) - 128) / 8.0);
    float radius = clamp(radiusPerSpacing * ownSpacingM * pixelsPerM, radiusRangePx.x, radiusRangePx.y);
    vec2 low = max(ceil(centre - radius - 0.5), 0.0);
    vec2 high = min(floor(centre + radius - 0.5), sizePx - 1.0);

    vec3 colour = paintColour(unpackUnorm4x8(attributes.x).rgb, heightAt(position),
                              float(int(attributes.y & 65535u)), int(classification));
    uint paint = packUnorm4x8(underMap(colour));
    int paintOffset = painting ? int(sizePx.x) * int(sizePx.y) : 0;
    float depth = nearM / view.z;
    vec2 slope = levelSlope(view);
    // A slight dome gives each pixel to the nearest of the discs that overlap there.
    float dome = 0.15 / (radius * focalPx);

    // A software renderer reads a uniform cheaply only outside branches and loops.
    int width = int(sizePx.x);
    if (hidden || low.x > high.x || low.y > high.y) return;

    vec2 pixel = low;
    do {
        vec2 offset = pixel + 0.5 - centre;
        float squared = dot(offset, offset);
        if (squared <= radius * radius) {
            int at = int(pixel.y) * width + int(pixel.x);
            uint bits = floatBitsToUint(depth * max(1.0 + dot(slope, offset) - dome * squared, 0.5));
            uint nearest = target[at];
            if (paintOffset > 0 ? bits == nearest : bits > nearest) atomicMax(target[at + paintOffset], paintOffset > 0 ? paint : bits);
        }
        pixel = pixel.x < high.x ? pixel + vec2(1.0, 0.0) : vec2(low.x, pixel.y + 1.0);
    } while (pixel.y <= high.y);
}
