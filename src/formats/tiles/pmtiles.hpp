#pragma once

#include <deque>
#include <mutex>

#include "base/byte_source.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"

namespace geodrape {

bool isPmtiles(ByteSpan head);

/// A tile's place on the Hilbert curves of all zooms, end to end.
uint64_t pmtilesId(TileId tile);
/// Nothing past the finest zoom.
std::optional<TileId> pmtilesTile(uint64_t id);

/// A PMTiles archive of version 3, for any number of threads. Everything throws InputError.
class Pmtiles {
public:
    explicit Pmtiles(std::shared_ptr<const ByteSource> file);

    TileMetadata metadata() const;
    std::optional<TileId> firstTile() const;
    /// Unpacked. No bytes where there is no tile.
    Bytes read(TileId tile) const;

private:
    struct Entry {
        uint64_t id;
        uint64_t offset;
        uint32_t length;
        /// So many ids share the bytes; with 0 they are a further directory.
        uint32_t run;
    };
    using Directory = std::vector<Entry>;
    /// Where the header tells a section's offset and length.
    enum class Section { Root = 8, Metadata = 24, Leaves = 40, Tiles = 56 };

    uint64_t lengthOf(Section section) const;
    Bytes unpack(Section section, uint64_t offset, uint64_t length) const;
    Directory parseDirectory(ByteSpan bytes) const;
    std::shared_ptr<const Directory> leaf(const Entry& entry) const;
    [[noreturn]] void failAsDamaged() const;

    std::shared_ptr<const ByteSource> file_;
    Bytes header_;
    std::shared_ptr<const Directory> root_;
    mutable std::mutex mutex_;
    /// By their offset.
    mutable std::deque<std::pair<uint64_t, std::shared_ptr<const Directory>>> recentLeaves_;
};

}  // namespace geodrape
