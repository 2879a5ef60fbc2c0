#pragma once

#include "models/model.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/map_sources.hpp"
#include "vectors/sources/vector_source.hpp"

// Data for the benchmark. It is generated on demand, and covers the whole world.
namespace geodrape::demo::bench {

/// The place that the benchmark flies over.
constexpr geo::Geodetic site{47, 11, 0};

/// A street grid on a background whose colour depends on the zoom.
formats::Image paintMapTile(const geo::TileId& tile);
/// Terrain from 200 to 2,600 m high, tiled like the world terrain.
std::shared_ptr<const terrain::HeightSource> mountains();
/// Vector tiles of streets, houses, parks and names, in the OpenMapTiles schema.
std::shared_ptr<const vectors::VectorSource> city();
/// A point cloud of rolling ground and roofs, 1 km square, centred on `site`.
models::Model makeCloud(size_t points, const models::OpenContext& context);

}  // namespace geodrape::demo::bench
