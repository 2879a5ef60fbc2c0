#pragma once

#include <filesystem>

#include "base/atomic_file.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"

namespace geodrape::formats {

/// The tile type, with the codes of the PMTiles specification.
enum class PmtilesContent : uint8_t { Other = 0, VectorTiles = 1, Png = 2, Webp = 4 };

/// Writes a PMTiles archive of version 3, which appears under its name only when it is finished. All methods throw
/// InputError.
class PmtilesWriter {
public:
    /// `gzipped` says that the caller compresses each tile with gzip before adding it.
    PmtilesWriter(std::filesystem::path path, PmtilesContent content, bool gzipped = false);

    /// Tiles may be added in any order, each at most once.
    void add(geo::TileId tile, ByteSpan bytes);
    size_t tileCount() const { return entries_.size(); }
    /// Stores the name, attribution and bounds, along with the members of the JSON object `moreJson`. At least one tile
    /// must have been added. Returns the file's size.
    uint64_t finish(const TileMetadata& facts, std::string_view moreJson = "{}");

private:
    struct Entry {
        uint64_t id;
        uint64_t offset;
        uint64_t length;
        uint64_t run;
    };

    static Bytes packDirectory(std::span<const Entry> entries);
    /// Returns the root directory. If that cannot hold all entries, it points to leaf directories written to `leaves`.
    Bytes packDirectories(Bytes& leaves) const;

    AtomicFile file_;
    PmtilesContent content_;
    bool gzipped_;
    std::vector<Entry> entries_;
    uint64_t tileBytes_ = 0;
    int minZoom_ = geo::finestZoom;
    int maxZoom_ = 0;
};

}  // namespace geodrape::formats
