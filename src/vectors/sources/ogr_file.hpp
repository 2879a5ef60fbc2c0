#pragma once

#include "vectors/sources/vector_source.hpp"

namespace geodrape {

struct OgrRequest {
    SourceSpec spec;
    /// Null for a folder.
    std::shared_ptr<const ByteSource> file;
    /// As `--crs`, for a file that names none.
    std::string fallbackCrs;
    /// May be null.
    const Site* site = nullptr;
};

/// Reads all layers of anything that OGR opens, and brings them to Mercator. Throws InputError or Cancelled.
VectorSource readOgrFile(const OgrRequest& request, Network& network, Progress& progress);

}  // namespace geodrape
