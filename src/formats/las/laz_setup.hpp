#pragma once

#include "formats/las/las_file.hpp"

namespace geodrape::formats {

/// How a file's points are compressed, from its LASzip variable-length record.
struct LazSetup {
    enum class Scheme {
        /// All points in one stream.
        Unchunked,
        /// One stream for each chunk, holding point after point.
        Pointwise,
        /// In each chunk, one stream (a layer) for each attribute.
        Layered,
    };

    Scheme scheme = Scheme::Pointwise;
    RecordLayout layout;
    /// The number of points in each chunk; zero if chunks vary in size.
    uint32_t chunkPoints = 0;

    /// The version of each LAZ item, which is a group of a record's fields; zero for an item that the point format
    /// lacks.
    unsigned pointVersion = 0;
    unsigned timeVersion = 0;
    unsigned colourVersion = 0;
    unsigned waveVersion = 0;
    unsigned extraVersion = 0;
    size_t extraBytes = 0;
    /// The number of layers in a layered chunk.
    size_t layerCount = 0;
};

/// Throws InputError for a compression that is not known, or that does not fit the point format.
LazSetup readLazSetup(const LasFile& file);

}  // namespace geodrape::formats
