#pragma once

#include "models/model.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/map_sources.hpp"
#include "vectors/sources/vector_source.hpp"

// What the benchmark flies over. It is generated as it is asked for, and has no end.
namespace geodrape::bench {

constexpr Geodetic site{47, 11, 0};

/// Streets on a ground whose colour tells the zoom.
Image paintMapTile(const TileId& tile);
/// From 200 to 2,600 m, in tiles like the world's.
std::shared_ptr<const HeightSource> mountains();
/// Streets, houses, parks and names in the OpenMapTiles schema.
std::shared_ptr<const VectorSource> city();
/// Rolling ground with roofs on it, 1 km square, at the site.
Model makeCloud(size_t points, const OpenContext& context);

}  // namespace geodrape::bench
