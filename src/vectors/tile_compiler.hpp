#pragma once

#include <filesystem>

#include "vectors/sources/vector_source.hpp"

namespace geodrape::vectors {

/// Counts that describe the archive which compileVectors() wrote.
struct CompiledVectors {
    size_t features = 0;
    size_t tiles = 0;

    int maxZoom = 0;
    uint64_t bytes = 0;
};

/// Writes the layers of files, with their attributes, as one PMTiles archive of vector tiles. Without `maxZoom`, it
/// adds zooms until the tiles hold the files' detail. Throws InputError, at once if that would be over 4 million tiles.
CompiledVectors compileVectors(std::span<const std::shared_ptr<const VectorSource>> files,
                               const std::filesystem::path& path, std::optional<int> maxZoom, Progress& progress);

}  // namespace geodrape::vectors
