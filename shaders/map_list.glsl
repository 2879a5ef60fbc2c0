// The map layers to drape. MapUniforms in src/render/drape_pass.cpp has the same layout.
#include "forwarded_uniforms.glsl"

struct Map {
    // Its bounds, in the cells of a MapPoint.
    uvec2 firstCell;
    uvec2 cellSpan;
    int coarsestZoom;
    int finestZoom;
    float opacity;
};

// The topmost first. There is always one.
layout(std140, binding = 1) uniform Maps {
    int mapCount;
    Map maps[MAX_MAPS];
};

#ifdef FORWARD_MAPS
FORWARDED int forwardedMapCount;
FORWARDED Map topMap;
FORWARDED Map secondMap;
#define MAP_COUNT forwardedMapCount
#define MAP_AT(index) (index == 0 ? topMap : secondMap)
#else
#define MAP_COUNT mapCount
#define MAP_AT(index) maps[index]
#endif
