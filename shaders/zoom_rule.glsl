// The maps' LOD rule: which zoom a pixel asks for. It must agree with src/tiles/zoom_rule.hpp.
#include "frame.glsl"

const float LEAST_GLOBE_SLANT = 0.05;
const float LEAST_FILE_SLANT = 0.25;
const float ZOOM_0_TEXEL_M = 156543.033928;

// Four to the power of the zoom. `rise` is the ray's slant times its length for each metre of depth.
float zoomPower(float perDepthM, float rise, float cosLat) {
    float ratio = ZOOM_0_TEXEL_M * focalPx / texelPx * perDepthM * cosLat;
    return ratio * ratio * rise;
}

// A fast log4 from the float's bits: exact at each half zoom, and linear in between.
float zoomOfPower(float power) {
    return float(floatBitsToInt(power) - (127 << 23)) / float(2 << 23);
}
