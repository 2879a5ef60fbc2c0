#pragma once

#include "formats/las/las_file.hpp"

namespace geodrape {

/// How a file's points are compressed.
struct LazSetup {
    enum class Scheme {
        /// All points in one stream.
        Unchunked,
        /// A stream for each chunk, point after point.
        Pointwise,
        /// In each chunk, a stream for each attribute.
        Layered,
    };

    Scheme scheme = Scheme::Pointwise;
    RecordLayout layout;
    /// Zero where each chunk has a size of its own.
    uint32_t chunkPoints = 0;

    /// The version of the coding of each part of a record; zero for a part that the format lacks.
    unsigned coreVersion = 0;
    unsigned timeVersion = 0;
    unsigned colourVersion = 0;
    unsigned waveVersion = 0;
    unsigned extraVersion = 0;
    size_t extraBytes = 0;
    /// In a layered chunk.
    size_t layerCount = 0;
};

/// Throws InputError for a compression that is not known, or that does not fit the point format.
LazSetup readLazSetup(const LasFile& file);

}  // namespace geodrape
