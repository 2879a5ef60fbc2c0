#pragma once

#include "vectors/sources/vector_source.hpp"

namespace geodrape::vectors {

/// What readOgrFile() is to read.
struct OgrRequest {
    tiles::SourceSpec spec;
    /// Null for a folder.
    std::shared_ptr<const ByteSource> file;
    /// The value of `--crs`, used for a file that names no coordinate system.
    std::string fallbackCrs;
    /// The datum that all layers share. May be null.
    const geo::Site* site = nullptr;
};

/// Reads all layers of anything that OGR opens, and brings them to Mercator. Throws InputError or Cancelled.
VectorSource readOgrFile(const OgrRequest& request, net::Network& network, Progress& progress);

}  // namespace geodrape::vectors
