#pragma once

#include <vector>

#include "formats/las/laz_decoder.hpp"

namespace geodrape {

struct LazChunk {
    /// What the compressor itself wrote down. The rest is taken from the header and the size of the file.
    enum class Known { Neither, Size, SizeAndCount };

    uint64_t start = 0;
    uint64_t bytes = 0;
    /// At most as many as its bytes can hold.
    uint64_t points = 0;
    Known known = Known::Neither;
};

/// From the chunk table, or as well as can be done without it, which adds a warning. No chunk is empty.
/// Throws InputError.
std::vector<LazChunk> findLazChunks(LasFile& file, const LazSetup& setup);

}  // namespace geodrape
