#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "formats/tiles/pmtiles.hpp"

namespace geodrape::test {

struct PmtilesOptions {
    /// With more entries than this, they go into leaf directories.
    size_t entriesPerDirectory = 1000;
    /// The header's compression code, and the function that compresses accordingly.
    uint8_t compression = 1;
    std::function<std::string(const std::string&)> pack = [](const std::string& plain) { return plain; };
    uint8_t tileType = 2;
    std::string metadata = "{}";
    geo::GeoBox bounds;
};

struct PmtilesEntry {
    uint64_t id;
    uint64_t run;
    uint64_t length;
    uint64_t offset;
};

inline std::string writePmtilesDirectory(std::span<const PmtilesEntry> entries) {
    std::string bytes;
    const auto put = [&](uint64_t value) {
        for (; value >= 0x80; value >>= 7U) bytes += static_cast<char>(value | 0x80U);
        bytes += static_cast<char>(value);
    };
    put(entries.size());
    for (size_t i = 0; i < entries.size(); ++i) put(entries[i].id - (i == 0 ? 0 : entries[i - 1].id));
    for (const PmtilesEntry& entry : entries) put(entry.run);
    for (const PmtilesEntry& entry : entries) put(entry.length);
    for (size_t i = 0; i < entries.size(); ++i) {
        put(i > 0 && entries[i].offset == entries[i - 1].offset + entries[i - 1].length ? 0 : entries[i].offset + 1);
    }
    return bytes;
}

/// Neighbours with the same content become one run.
inline std::string writePmtiles(const std::map<geo::TileId, std::string>& tiles, const PmtilesOptions& options = {}) {
    std::map<uint64_t, std::string> byId;
    for (const auto& [tile, content] : tiles) byId[formats::pmtilesId(tile)] = options.pack(content);
    std::vector<PmtilesEntry> entries;
    std::string data;
    for (const auto& [id, packed] : byId) {
        if (byId.contains(id - 1) && byId.at(id - 1) == packed) {
            ++entries.back().run;
            continue;
        }
        entries.push_back({id, 1, packed.size(), data.size()});
        data += packed;
    }

    std::string leaves;
    while (entries.size() > options.entriesPerDirectory) {
        std::vector<PmtilesEntry> pointers;
        for (size_t first = 0; first < entries.size(); first += options.entriesPerDirectory) {
            const size_t count = std::min(options.entriesPerDirectory, entries.size() - first);
            const std::string leaf = options.pack(writePmtilesDirectory(std::span(entries).subspan(first, count)));
            pointers.push_back({entries[first].id, 0, leaf.size(), leaves.size()});
            leaves += leaf;
        }
        entries = pointers;
    }

    std::string file = "PMTiles\x03";
    file.resize(127);
    const auto put = [&](size_t at, auto value) { std::memcpy(&file[at], &value, sizeof value); };
    size_t at = 8;
    for (const std::string& section :
         {options.pack(writePmtilesDirectory(entries)), options.pack(options.metadata), leaves, data}) {
        put(at, std::array<uint64_t, 2>{file.size(), section.size()});
        at += 16;
        file += section;
    }
    put(97,
        std::array{options.compression, options.compression, options.tileType,
                   static_cast<uint8_t>(tiles.begin()->first.zoom), static_cast<uint8_t>(tiles.rbegin()->first.zoom)});
    const geo::GeoBox& box = options.bounds;
    at = 102;
    for (const double edge : {box.westDeg, box.southDeg, box.eastDeg, box.northDeg}) {
        put(at, static_cast<int32_t>(edge * 1e7));
        at += 4;
    }
    return file;
}

}  // namespace geodrape::test
