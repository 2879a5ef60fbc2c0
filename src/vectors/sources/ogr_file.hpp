#pragma once

#include "vectors/sources/vector_source.hpp"

namespace geodrape {

/// What readOgrFile() is to read.
struct OgrRequest {
    SourceSpec spec;
    /// Null for a folder.
    std::shared_ptr<const ByteSource> file;
    /// The value of `--crs`, used for a file that names no coordinate system.
    std::string fallbackCrs;
    /// May be null.
    const Site* site = nullptr;
};

/// Reads all layers of anything that OGR opens, and brings them to Mercator. Throws InputError or Cancelled.
VectorSource readOgrFile(const OgrRequest& request, Network& network, Progress& progress);

}  // namespace geodrape
