#pragma once

#include <mutex>

#include "base/byte_source.hpp"
#include "base/lru_cache.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"

namespace geodrape::formats {

constexpr size_t pmtilesHeaderBytes = 127;

bool isPmtiles(ByteSpan head);

/// The PMTiles tile ID: the tile's position along the Hilbert curves of all zoom levels, laid end to end.
uint64_t pmtilesId(geo::TileId tile);
/// The inverse of pmtilesId(). Empty for an ID beyond `finestZoom`.
std::optional<geo::TileId> pmtilesTile(uint64_t id);

/// Reads a PMTiles archive of version 3. Thread-safe. All methods throw InputError.
class Pmtiles {
public:
    explicit Pmtiles(std::shared_ptr<const ByteSource> file);

    TileMetadata metadata() const;
    std::optional<geo::TileId> firstTile() const;
    /// The tile's decompressed bytes; empty if the archive has no such tile.
    Bytes read(geo::TileId tile) const;

private:
    struct Entry {
        uint64_t id;
        uint64_t offset;
        uint32_t length;
        /// The number of consecutive IDs that share these bytes. Zero means that the bytes are a leaf directory.
        uint32_t run;
    };
    using Directory = std::vector<Entry>;
    /// Each value is the position in the header of that section's offset and length.
    enum class Section { Root = 8, Metadata = 24, Leaves = 40, Tiles = 56 };

    static constexpr size_t leavesKept = 8;

    uint64_t lengthOf(Section section) const;
    Bytes unpack(Section section, uint64_t offset, uint64_t length) const;
    Directory parseDirectory(ByteSpan bytes) const;
    std::shared_ptr<const Directory> leaf(const Entry& entry) const;
    [[noreturn]] void failAsDamaged() const;

    std::shared_ptr<const ByteSource> file_;
    Bytes header_;
    std::shared_ptr<const Directory> root_;
    mutable std::mutex mutex_;
    /// Recently read leaf directories, keyed by their offset.
    mutable LruCache<uint64_t, std::shared_ptr<const Directory>> recentLeaves_{leavesKept};
};

}  // namespace geodrape::formats
