#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>

#include "base/error.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "formats/registry/tile_extensions.hpp"
#include "tiles/sources/tile_scan.hpp"
#include "tiles/sources/tile_set.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::tiles {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t largestTileFileBytes = 64 << 20;

struct NumberedName {
    uint32_t number;
    /// What follows the number, such as ".png" or "@2x.jpg".
    std::string ending;
};

/// Visits the entries whose names start with a number below `limit`, until `visit` returns false.
void forEachNumbered(const fs::path& folder, uint32_t limit, const std::function<bool(const NumberedName&)>& visit) {
    std::error_code failure;
    for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::directory_iterator();
         entry.increment(failure)) {
        const std::string name = entry->path().filename().string();
        uint32_t number = 0;
        const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
        if (error == std::errc() && number < limit && !visit({number, end})) return;
    }
}

/// Tilers leave files such as 5.kml and 5.png.aux.xml beside the tiles.
bool isTileEnding(std::string_view ending) {
    const std::string lower = lowerCase(ending);
    const auto endsIn = [&](std::string_view extension) { return lower.ends_with(extension); };
    return lower.empty() || std::ranges::any_of(formats::imageTileExtensions, endsIn) ||
           std::ranges::any_of(formats::vectorTileExtensions, endsIn);
}

std::vector<geo::TileId> listZoom(const fs::path& root, int zoom, size_t most, std::set<std::string>& endings) {
    std::vector<geo::TileId> tiles;
    const fs::path folder = root / std::to_string(zoom);
    forEachNumbered(folder, 1U << zoom, [&](const NumberedName& column) {
        if (!column.ending.empty()) return true;
        forEachNumbered(folder / std::to_string(column.number), 1U << zoom, [&](const NumberedName& row) {
            if (!isTileEnding(row.ending)) return true;
            tiles.push_back({zoom, column.number, row.number});
            endings.insert(row.ending);
            return tiles.size() < most;
        });
        return tiles.size() < most;
    });
    return tiles;
}

formats::TileMetadata readFolderMetadata(const fs::path& root) {
    const fs::path path = root / "metadata.json";
    std::error_code ignored;
    if (!fs::exists(path, ignored)) return {};
    try {
        return formats::readTileMetadata(*openFile(path));
    } catch (const InputError& error) {
        log(LogLevel::Warning, fmt::format("{}; the tiles are shown without it", error.what()));
        return {};
    }
}

}  // namespace

bool tileFileExists(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

Bytes readTileFile(const fs::path& path) {
    if (!tileFileExists(path)) return {};
    const std::shared_ptr<const ByteSource> file = openFile(path);
    if (file->size() > largestTileFileBytes) throw InputError(path.string(), "a tile may be at most 64 MB");
    return file->readAll();
}

bool isTileFolder(const fs::path& path) {
    std::set<std::string> endings;
    for (int zoom = 0; zoom <= geo::finestZoom; ++zoom) {
        if (!listZoom(path, zoom, 1, endings).empty()) return true;
    }
    return false;
}

TileSet openTileFolder(const SourceSpec& spec) {
    const fs::path root = spec.location;
    if (!isTileFolder(root)) throw InputError(spec.location, "the folder holds no tiles named as ZOOM/X/Y.png");
    TileSet set{.facts = readFolderMetadata(root)};
    // gdal2tiles writes this file when, and only when, it counts rows from the south.
    std::error_code ignored;
    const bool flips =
        spec.rowsFromSouth.value_or(set.facts.rowsFromSouth || fs::exists(root / "tilemapresource.xml", ignored));

    std::set<std::string> endings;
    const auto list = [&](int zoom, size_t most) {
        // More than were asked for, to meet each ending of a folder that mixes JPEG and PNG.
        std::vector<geo::TileId> tiles = listZoom(root, zoom, std::max<size_t>(most, 64), endings);
        if (flips) std::ranges::transform(tiles, tiles.begin(), withFlippedRow);
        return tiles;
    };
    scanTiles(set, list, spec.location);
    endings.insert({".png", ".jpg", ".webp"});

    const auto stemOf = [root, flips](geo::TileId tile) -> std::string {
        return (root / fmt::format("{}/{}/{}", tile.zoom, tile.x, flips ? withFlippedRow(tile).y : tile.y)).string();
    };
    set.hasEmptyTile = [stemOf, endings](geo::TileId tile) {
        return std::ranges::any_of(endings,
                                   [&](const std::string& ending) { return tileFileExists(stemOf(tile) + ending); });
    };
    set.read = [stemOf, endings](geo::TileId tile) {
        const std::string stem = stemOf(tile);
        for (const std::string& ending : endings) {
            if (Bytes bytes = readTileFile(stem + ending); !bytes.empty()) return bytes;
        }
        return Bytes();
    };
    return set;
}

}  // namespace geodrape::tiles
