#pragma once

#include <vector>

#include "formats/las/laz_decoder.hpp"

namespace geodrape::formats {

/// A run of points that is compressed independently of the others, as the chunk table lists it.
struct LazChunk {
    /// Which values the compressor itself recorded. The others are inferred from the header and the size of the file.
    enum class Known { Neither, Size, SizeAndCount };

    uint64_t start = 0;
    uint64_t bytes = 0;
    /// The point count, clamped to the number that `bytes` could hold.
    uint64_t points = 0;
    Known known = Known::Neither;
};

/// Reads the chunk table. If it is missing or damaged, recovers the chunks as far as possible and adds a warning to
/// `file`. No chunk is empty. Throws InputError.
std::vector<LazChunk> findLazChunks(LasFile& file, const LazSetup& setup);

}  // namespace geodrape::formats
