#pragma once

#include "models/model.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/map_sources.hpp"
#include "vectors/sources/vector_source.hpp"

// Data for the benchmark. It is generated on demand, and covers the whole world.
namespace geodrape::bench {

constexpr Geodetic site{47, 11, 0};

/// A street grid on a background whose colour depends on the zoom.
Image paintMapTile(const TileId& tile);
/// Terrain from 200 to 2,600 m high, tiled like the world terrain.
std::shared_ptr<const HeightSource> mountains();
/// Vector tiles of streets, houses, parks and names, in the OpenMapTiles schema.
std::shared_ptr<const VectorSource> city();
/// A point cloud of rolling ground and roofs, 1 km square, centred on `site`.
Model makeCloud(size_t points, const OpenContext& context);

}  // namespace geodrape::bench
