#pragma once

#include "terrain/sources/height_source.hpp"
#include "tiles/sources/tile_set.hpp"

// The kinds of source behind openHeights(). Each throws InputError.
namespace geodrape {

/// Opens image tiles in the Terrarium or Terrain-RGB encoding.
HeightSource encodedHeights(const TileSet& set, const SourceSpec& spec);
/// Points the spec at the public Terrarium tiles, and keeps the user's settings.
SourceSpec asWorldTerrain(SourceSpec spec);
[[noreturn]] void refusePicture(std::string_view subject);

/// Opens a grid file that `geodrape build` has made.
HeightSource gridHeights(const TileSet& set, const SourceSpec& spec);

HeightSource rasterHeights(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, Network& network,
                           const Site* site);
/// Whether a raster has one band of signed or floating-point numbers.
bool isHeightRaster(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, Network& network);

std::vector<PyramidPoint> locateOnMercator(std::span<const Geodetic> places);

}  // namespace geodrape
