#pragma once

#include "terrain/sources/height_source.hpp"
#include "tiles/sources/tile_set.hpp"

// The kinds of source behind openHeights(). Each throws InputError.
namespace geodrape::terrain {

/// Opens image tiles in the Terrarium or Terrain-RGB encoding.
HeightSource encodedHeights(const tiles::TileSet& set, const tiles::SourceSpec& spec);
/// Points the spec at the public Terrarium tiles, and keeps the user's settings.
tiles::SourceSpec asWorldTerrain(tiles::SourceSpec spec);
/// Throws the error for imagery that was given as terrain.
[[noreturn]] void refusePicture(std::string_view subject);

/// Opens a height grid file (.gdgrid) that `geodrape build` has made.
HeightSource gridHeights(const tiles::TileSet& set, const tiles::SourceSpec& spec);

HeightSource rasterHeights(const tiles::SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                           net::Network& network, const geo::Site* site);
/// Whether a raster has one band of signed or floating-point numbers.
bool isHeightRaster(const tiles::SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                    net::Network& network);

std::vector<PyramidPoint> locateOnMercator(std::span<const geo::Geodetic> places);

}  // namespace geodrape::terrain
