#pragma once

#include "base/draft_file.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"

namespace geodrape {

/// The numbers are the format's own.
enum class PmtilesContent : uint8_t { Other = 0, VectorTiles = 1, Png = 2, Webp = 4 };

/// Writes a PMTiles archive of version 3, which appears under its name only when it is finished.
/// Everything throws InputError.
class PmtilesWriter {
public:
    /// With `gzipped`, the caller has compressed each tile so.
    PmtilesWriter(std::string path, PmtilesContent content, bool gzipped = false);

    /// In any order, and each tile once.
    void add(TileId tile, ByteSpan bytes);
    size_t tileCount() const { return entries_.size(); }
    /// Stores the name, credit and bounds, with the further members of a JSON object. There must be a tile.
    /// Returns the file's size.
    uint64_t finish(const TileMetadata& facts, std::string_view moreJson = "{}");

private:
    struct Entry {
        uint64_t id;
        uint64_t offset;
        uint64_t length;
        uint64_t run;
    };

    static Bytes packDirectory(std::span<const Entry> entries);
    /// The root, which leads to `leaves` where it cannot hold all the entries.
    Bytes packDirectories(Bytes& leaves) const;

    DraftFile file_;
    PmtilesContent content_;
    bool gzipped_;
    std::vector<Entry> entries_;
    uint64_t tileBytes_ = 0;
    int minZoom_ = finestZoom;
    int maxZoom_ = 0;
};

}  // namespace geodrape
