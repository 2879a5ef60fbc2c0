#pragma once

#include "base/bytes.hpp"
#include "geo/mercator.hpp"

// A grid file is a PMTiles archive whose tiles are these blocks; docs/terrain.md has the format.
namespace geodrape {

/// A block has one more sample than cells each way.
constexpr int gridBlockCells = 256;
constexpr int gridBlockSide = gridBlockCells + 1;
/// The six faces lie in two rows of three, which takes an archive two zooms more.
constexpr int gridZoomOffset = 2;

/// The archive's tile for a block of a face, whose zoom 0 is the whole face.
constexpr TileId gridAddress(int face, TileId block) {
    const auto index = static_cast<uint32_t>(face);
    return {block.zoom + gridZoomOffset, block.x + (index % 3 << block.zoom), block.y + (index / 3 << block.zoom)};
}

bool isGridBlock(ByteSpan bytes);
/// Every bit of every height comes back.
Bytes packGridBlock(std::span<const float> heightsM);
/// Throws InputError, which names `subject`.
std::vector<float> unpackGridBlock(ByteSpan bytes, std::string_view subject);

}  // namespace geodrape
