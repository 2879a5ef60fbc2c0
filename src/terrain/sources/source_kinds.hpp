#pragma once

#include "terrain/sources/height_source.hpp"
#include "tiles/sources/tile_set.hpp"

// The kinds of source behind openHeights(). Each throws InputError.
namespace geodrape {

/// Terrarium or Terrain-RGB pictures.
HeightSource encodedHeights(const TileSet& set, const SourceSpec& spec);
/// The public Terrarium set, under the user's settings.
SourceSpec asWorldTerrain(SourceSpec spec);
[[noreturn]] void refusePicture(std::string_view subject);

/// What `geodrape build` has made.
HeightSource gridHeights(const TileSet& set, const SourceSpec& spec);

HeightSource rasterHeights(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, Network& network,
                           const Site* site);
/// Whether it has one band of signed or fractional numbers.
bool isHeightRaster(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, Network& network);

std::vector<SheetPoint> locateOnMercator(std::span<const Geodetic> places);

}  // namespace geodrape
