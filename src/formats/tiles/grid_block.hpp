#pragma once

#include "base/bytes.hpp"
#include "geo/mercator.hpp"

// A height grid file is a PMTiles archive whose tiles are blocks of heights; docs/terrain.md has the format.
namespace geodrape::formats {

/// A block is a square of cells with a height sample at each corner, so a side has one more sample than cells.
/// It is four times as wide as the height blocks that the terrain is drawn from (terrain::blockCells).
constexpr int gridBlockCells = 256;
constexpr int gridBlockSide = gridBlockCells + 1;
/// The six faces of the cube-sphere are laid out in two rows of three tiles, so the archive's zoom is a face's zoom
/// plus this.
constexpr int gridZoomOffset = 2;

/// The archive's tile for a block of a face, whose zoom 0 is the whole face.
constexpr geo::TileId gridAddress(int face, geo::TileId block) {
    const auto index = static_cast<uint32_t>(face);
    return {block.zoom + gridZoomOffset, block.x + (index % 3 << block.zoom), block.y + (index / 3 << block.zoom)};
}

bool isGridBlock(ByteSpan bytes);
/// Compresses a block of heights losslessly.
Bytes packGridBlock(std::span<const float> heightsM);
/// Throws InputError, which names `subject`.
std::vector<float> unpackGridBlock(ByteSpan bytes, std::string_view subject);

}  // namespace geodrape::formats
