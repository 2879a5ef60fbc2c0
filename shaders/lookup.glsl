// Reads the tile lookup tables of src/tiles/lookup_table.hpp. Each map has one texture layer for each zoom.
layout(binding = 0) uniform usampler2DArray lookup;

const int ZOOM_COUNT = 25;

struct TileEntry {
    bool found;
    float slot;
    float fade;
};

uvec2 tileAt(uvec2 cell, int zoom) {
    // In two steps, since a shift by 32 is undefined.
    return cell >> 1 >> (31 - zoom);
}

TileEntry lookUp(int map, int zoom, uvec2 tile) {
    uint entry = texelFetch(lookup, ivec3(tile & 15u, map * ZOOM_COUNT + zoom), 0).r;
    uvec2 tag = tile >> 4 & 127u;
    bool found = entry > 1u && entry >> 18 == (tag.x | tag.y << 7);
    return TileEntry(found, float(int(entry & 4095u) - 2), float(int(entry >> 12 & 63u)) / 63.0);
}
