// The colour of the stacked maps at a place.
//
// Loops test at their end and hold one texture read each: a software renderer runs every statement of a loop's body
// in every round, whichever way its branches go.
#include "lookup.glsl"
#include "map_list.glsl"
#include "place.glsl"

layout(binding = 1) uniform sampler2DArray atlas;

// A tile blends into its parent over 0.12 of a zoom, which is this much by zoomOfPower().
const float BLEND_BAND = 0.0905;

// The area of the map that a screen pixel covers, in map widths, and the zoom that suits it.
struct PixelFootprint {
    float zoom;
    vec2 longAxis;
    vec2 shortAxis;
};

vec4 readAtlas(vec2 uv, float slot, PixelFootprint footprint, float tilesAcross) {
#if defined(ANISOTROPIC)
    return textureGrad(atlas, vec3(uv, slot), footprint.longAxis * tilesAcross, footprint.shortAxis * tilesAcross);
#elif defined(TRILINEAR)
    // Somewhat finer than the long axis asks, or lettering would smear along the short one.
    return textureLod(atlas, vec3(uv, slot), log2(length(footprint.longAxis) * tilesAcross * 256.0) - 0.75);
#else
    return textureLod(atlas, vec3(uv, slot), 0.0);
#endif
}

vec4 withDiagnostics(vec4 colour, vec2 uv, int zoom, PixelFootprint footprint, float tilesAcross) {
#ifdef TINT_BY_ZOOM
    vec3 tint = 0.6 + 0.4 * cos(2.0 * PI * (float(zoom) * 0.382 + vec3(0.0, 0.33, 0.67)));
    colour.rgb = mix(colour.rgb, tint * colour.a, 0.45);
#endif
#ifdef TILE_BORDERS
    vec2 pixel = (abs(footprint.longAxis) + abs(footprint.shortAxis)) * tilesAcross;
    if (any(lessThan(0.5 - abs(uv - 0.5), 0.75 * pixel))) colour = vec4(0.85, 0.1, 0.15, 1.0);
#endif
    return colour;
}

// The colour of one map, with premultiplied alpha. It falls back to coarser zooms until it finds a tile.
vec4 mapColour(int index, MapPoint point, PixelFootprint footprint) {
    Map map = MAP_AT(index);
    bool inBounds = all(lessThanEqual(point.cell - map.firstCell, map.cellSpan));
    int zoom = inBounds ? min(int(ceil(footprint.zoom)), map.finestZoom) : 0;

    vec4 sum = vec4(0.0);
    float left = 1.0;
    vec4 coarsest = vec4(0.0);
    // Within half a texel of its tile's edge, a pixel also reads up to three neighbours. Bit 0 is x, bit 1 is y.
    int tap = 0;
    vec4 own = vec4(0.0);
    vec4 level = vec4(0.0);
    float fade = 0.0;
    do {
        float tilesAcross = float(1 << zoom);
        vec2 uv = vec2(ivec2(point.cell << zoom >> 8)) / 16777216.0 + point.fraction * (tilesAcross / 4294967296.0);
        vec2 spill = max(abs(uv - 0.5) * 256.0 - 127.5, 0.0);
        uvec2 tile = tileAt(point.cell, zoom);
        uint last = (1u << zoom) - 1u;
        if (tile.y == (uv.y < 0.5 ? 0u : last)) spill.y = 0.0;

        vec2 aside = vec2(tap & 1, tap >> 1);
        vec2 towards = aside * sign(uv - 0.5);
        TileEntry entry = lookUp(index, zoom, (tile + uvec2(ivec2(towards))) & last);
        vec4 colour = entry.found ? readAtlas(uv - towards, entry.slot, footprint, tilesAcross) : own;
        if (tap == 0) {
            own = colour;
            level = colour;
            fade = entry.found ? entry.fade : 0.0;
        }
        vec2 weights = mix(1.0 - spill, spill, aside);
        level += (colour - own) * (weights.x * weights.y * entry.fade);

        // The next subset of the spilling axes, and 0 after the last.
        int spilling = fade > 0.0 ? int(spill.x > 0.0) | int(spill.y > 0.0) << 1 : 0;
        tap = (tap - spilling) & spilling;
        if (tap == 0) {
            level = withDiagnostics(level, uv, zoom, footprint, tilesAcross);
            float weight = fade * min((footprint.zoom - float(zoom - 1)) / BLEND_BAND, 1.0);
            sum += level * (left * weight);
            left *= 1.0 - weight;
            if (fade > 0.0) coarsest = level * fade;
            --zoom;
        }
    } while (left > 0.001 && zoom >= map.coarsestZoom);
    // Where no ancestor is loaded to blend with, the coarsest tile takes the remaining weight.
    return inBounds ? (sum + coarsest * left) * map.opacity : vec4(0.0);
}

// Composites the maps from the top down. With `wanted` false it does the least work, and the result is meaningless.
vec4 stackedMaps(MapPoint point, PixelFootprint footprint, bool wanted) {
    footprint.zoom = wanted ? max(footprint.zoom, 0.0) : 0.0;
    vec4 colour = vec4(0.0);
    int index = 0;
    do {
        colour += mapColour(index, point, footprint) * (1.0 - colour.a);
    } while (++index < MAP_COUNT && colour.a < 0.998 && wanted);
    return colour;
}
