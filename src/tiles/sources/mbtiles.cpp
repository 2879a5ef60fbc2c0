#include <fmt/core.h>

#include <filesystem>
#include <mutex>

#include "base/error.hpp"
#include "base/text.hpp"
#include "net/database.hpp"
#include "tiles/sources/tile_scan.hpp"
#include "tiles/sources/tile_set.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::tiles {
namespace {

constexpr std::chrono::seconds timeToOpen{20};
constexpr std::chrono::seconds timeToRead{5};

class Mbtiles {
public:
    Mbtiles(const std::filesystem::path& path, bool rowsFromSouth)
        : path_(path), database_(path, net::Database::Access::Read), rowsFromSouth_(rowsFromSouth) {
        database_.allowTime(timeToOpen);
        database_.runScript("PRAGMA cache_size = -256");
        if (!has("tiles")) throw InputError(path.string(), "it is a database, but has no table of tiles");
        if (needsIndex()) makeIndex();
    }

    formats::TileMetadata metadata() {
        formats::TextFields fields;
        if (!has("metadata")) return {};
        for (net::Query row = database_.query("SELECT name, value FROM metadata LIMIT 256"); row.next();) {
            fields[lowerCase(row.text(0))] = row.text(1);
        }
        return formats::toTileMetadata(fields);
    }

    std::vector<geo::TileId> list(int zoom, size_t most) {
        std::vector<geo::TileId> tiles;
        net::Query row = database_.query(
            "SELECT tile_column, tile_row FROM tiles WHERE zoom_level = ?1 "
            "AND tile_column BETWEEN 0 AND ?2 AND tile_row BETWEEN 0 AND ?2 LIMIT ?3",
            int64_t{zoom}, (int64_t{1} << zoom) - 1, static_cast<int64_t>(most));
        const auto index = [&](int column) { return static_cast<uint32_t>(row.integer(column)) % (1U << zoom); };
        while (row.next()) tiles.push_back(asStored({zoom, index(0), index(1)}));
        return tiles;
    }

    /// Empty if the table has no row for the tile.
    std::optional<Bytes> read(geo::TileId tile) {
        const std::scoped_lock lock(mutex_);
        try {
            database_.allowTime(timeToRead);
            net::Query row =
                database_.query("SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
                                int64_t{tile.zoom}, int64_t{tile.x}, int64_t{asStored(tile).y});
            if (!row.next()) return std::nullopt;
            const ByteSpan bytes = row.bytes(0);
            return Bytes(bytes.begin(), bytes.end());
        } catch (const net::DatabaseError& error) {
            throw InputError(path_.string(), error.what());
        }
    }

private:
    geo::TileId asStored(geo::TileId tile) const { return rowsFromSouth_ ? withFlippedRow(tile) : tile; }

    bool has(std::string_view table) {
        return database_.run("SELECT count(*) FROM sqlite_master WHERE lower(name) = ?", table) > 0;
    }

    /// The index is optional, and without one every read goes through the whole file.
    bool needsIndex() {
        return database_.run(
                   "SELECT count(*) FROM sqlite_master WHERE lower(name) = 'tiles' AND type = 'table' "
                   "AND NOT EXISTS(SELECT 1 FROM pragma_index_list('tiles')) "
                   "AND NOT EXISTS(SELECT 1 FROM pragma_table_info('tiles') WHERE pk)") > 0;
    }

    /// A temporary view hides the table of its name, and leaves the file as it is.
    void makeIndex() {
        database_.runScript(R"(
            CREATE TEMP TABLE places AS SELECT zoom_level, tile_column, tile_row, rowid AS place FROM main.tiles;
            CREATE INDEX temp.by_address ON places(zoom_level, tile_column, tile_row);
            CREATE TEMP VIEW tiles AS SELECT zoom_level, tile_column, tile_row,
                (SELECT tile_data FROM main.tiles WHERE rowid = place) AS tile_data FROM places;
        )");
    }

    std::filesystem::path path_;
    std::mutex mutex_;
    net::Database database_;
    bool rowsFromSouth_;
};

}  // namespace

TileSet openMbtiles(const SourceSpec& spec) {
    try {
        const auto file = std::make_shared<Mbtiles>(spec.location, spec.rowsFromSouth.value_or(true));
        TileSet set{.facts = file->metadata(),
                    .read = [file](geo::TileId tile) { return file->read(tile).value_or(Bytes()); }};
        set.hasEmptyTile = [file](geo::TileId tile) { return file->read(tile).has_value(); };
        scanTiles(set, [&](int zoom, size_t most) { return file->list(zoom, most); }, spec.location);
        return set;
    } catch (const net::DatabaseError& error) {
        throw InputError(spec.location, fmt::format("it cannot be read as MBTiles: {}", error.what()));
    }
}

}  // namespace geodrape::tiles
