#pragma once

#include "base/bytes.hpp"
#include "formats/vector/feature_table.hpp"

// Mapbox Vector Tiles. Points run from 0 to 1 across the tile, with y down, and may lie beyond it.
namespace geodrape::formats {

/// The decoded layers of one tile.
struct VectorTile {
    std::vector<FeatureTable> layers;
    /// The number of features that were left out because their geometry or attributes are invalid.
    size_t brokenFeatures = 0;
};

/// Reads MVT versions 1 and 2, compressed or not, of up to 64 MB. Empty input is a tile with no layers. Throws
/// InputError, which names `subject`, for a tile that cannot be read at all.
VectorTile readMvt(ByteSpan bytes, std::string_view subject);

/// Whether a tile that starts with these bytes may be a vector tile rather than an image.
bool startsLikeMvt(ByteSpan bytes);

/// Writes uncompressed MVT version 2. Points are rounded to `extent` steps across the tile, and geometry that collapses
/// is left out.
Bytes writeMvt(std::span<const FeatureTable> layers, uint32_t extent = 4096);

}  // namespace geodrape::formats
