#pragma once

#include "base/bytes.hpp"
#include "formats/vector/feature_table.hpp"

// Mapbox Vector Tiles. Points run from 0 to 1 across the tile, with y down, and may lie beyond it.
namespace geodrape {

struct VectorTile {
    std::vector<FeatureTable> layers;
    /// Features that were left out, since their geometry or attributes break the format.
    size_t brokenFeatures = 0;
};

/// Versions 1 and 2, plain or compressed, of up to 64 MB. No bytes are a tile with no layers.
/// Throws InputError, which names `subject`, for a tile that cannot be read at all.
VectorTile readMvt(ByteSpan bytes, std::string_view subject);

/// Whether a tile that starts so may be a vector tile and is no picture.
bool startsLikeMvt(ByteSpan bytes);

/// Version 2, plain. Points are rounded to `extent` steps across the tile, and what then has no size is left out.
Bytes writeMvt(std::span<const FeatureTable> layers, uint32_t extent = 4096);

}  // namespace geodrape
