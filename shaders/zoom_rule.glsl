// Which zoom a pixel asks for: the twin of src/tiles/zoom_rule.hpp.
#include "frame.glsl"

const float LEAST_GLOBE_SLANT = 0.05;
const float LEAST_FILE_SLANT = 0.25;
const float ZOOM_0_TEXEL_M = 156543.033928;

float pixelFootprintM(float depthM, float distanceM, float slant) {
    return depthM / focalPx * sqrt(depthM / (distanceM * slant));
}

float zoomForFootprint(float footprintM, float cosLat) {
    return log2(ZOOM_0_TEXEL_M * cosLat / (texelPx * footprintM));
}
