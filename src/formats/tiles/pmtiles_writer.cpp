#include "formats/tiles/pmtiles_writer.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "formats/tiles/compression.hpp"
#include "formats/tiles/pmtiles.hpp"

namespace geodrape::formats {
namespace {

/// The header and the root directory must fit before this offset, so tiles can be written before the root is known.
constexpr uint64_t tilesAt = 16384;

void putVarint(Bytes& bytes, uint64_t value) {
    for (; value >= 0x80; value >>= 7U) bytes.push_back(static_cast<uint8_t>(value | 0x80U));
    bytes.push_back(static_cast<uint8_t>(value));
}

template <class Value>
void put(Bytes& bytes, Value value) {
    bytes.resize(bytes.size() + sizeof value);
    storeLittle(&bytes[bytes.size() - sizeof value], value);
}

void putPlace(Bytes& bytes, double lonDeg, double latDeg) {
    for (const double degrees : {lonDeg, latDeg}) put(bytes, static_cast<int32_t>(std::lround(degrees * 1e7)));
}

/// Escapes plain text, since an attribution is HTML.
std::string escaped(std::string_view text) {
    std::string html;
    for (const char letter : text) html += letter == '&' ? "&amp;" : letter == '<' ? "&lt;" : std::string(1, letter);
    return html;
}

}  // namespace

PmtilesWriter::PmtilesWriter(std::filesystem::path path, PmtilesContent content, bool gzipped)
    : file_(std::move(path)), content_(content), gzipped_(gzipped) {}

void PmtilesWriter::add(geo::TileId tile, ByteSpan bytes) {
    file_.writeAt(tilesAt + tileBytes_, bytes);
    entries_.push_back({pmtilesId(tile), tileBytes_, bytes.size(), 1});
    tileBytes_ += bytes.size();
    minZoom_ = std::min(minZoom_, tile.zoom);
    maxZoom_ = std::max(maxZoom_, tile.zoom);
}

Bytes PmtilesWriter::packDirectory(std::span<const Entry> entries) {
    Bytes bytes;
    putVarint(bytes, entries.size());
    uint64_t lastId = 0;
    for (const Entry& entry : entries) putVarint(bytes, entry.id - std::exchange(lastId, entry.id));
    for (const Entry& entry : entries) putVarint(bytes, entry.run);
    for (const Entry& entry : entries) putVarint(bytes, entry.length);
    for (size_t i = 0; i < entries.size(); ++i) {
        const bool follows = i > 0 && entries[i].offset == entries[i - 1].offset + entries[i - 1].length;
        putVarint(bytes, follows ? 0 : entries[i].offset + 1);
    }
    return compressGzip(bytes);
}

Bytes PmtilesWriter::packDirectories(Bytes& leaves) const {
    Bytes root = packDirectory(entries_);
    for (size_t perLeaf = 4096; pmtilesHeaderBytes + root.size() > tilesAt; perLeaf *= 2) {
        leaves.clear();
        std::vector<Entry> pointers;
        for (size_t first = 0; first < entries_.size(); first += perLeaf) {
            const Bytes leaf =
                packDirectory(std::span(entries_).subspan(first, std::min(perLeaf, entries_.size() - first)));
            pointers.push_back({entries_[first].id, leaves.size(), leaf.size(), 0});
            leaves.insert(leaves.end(), leaf.begin(), leaf.end());
        }
        root = packDirectory(pointers);
    }
    return root;
}

uint64_t PmtilesWriter::finish(const TileMetadata& facts, std::string_view moreJson) {
    const bool clustered = std::ranges::is_sorted(entries_, {}, &Entry::id);
    std::ranges::sort(entries_, {}, &Entry::id);
    Bytes leaves;
    const Bytes root = packDirectories(leaves);
    nlohmann::json json = nlohmann::json::parse(moreJson);
    json["name"] = facts.name;
    json["attribution"] = escaped(facts.credit);
    const Bytes metadata = compressGzip(asBytes(json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)));
    const uint64_t metadataAt = tilesAt + tileBytes_;
    const uint64_t leavesAt = metadataAt + metadata.size();

    Bytes header{'P', 'M', 'T', 'i', 'l', 'e', 's', 3};
    const uint64_t count = entries_.size();
    for (const uint64_t field : {pmtilesHeaderBytes, root.size(), metadataAt, metadata.size(), leavesAt, leaves.size(),
                                 tilesAt, tileBytes_, count, count, count}) {
        put(header, field);
    }
    constexpr int plain = 1;
    constexpr int gzip = 2;
    for (const int field :
         {int{clustered}, gzip, gzipped_ ? gzip : plain, static_cast<int>(content_), minZoom_, maxZoom_})
        put(header, static_cast<uint8_t>(field));
    const geo::GeoBox bounds = facts.bounds.value_or(geo::GeoBox{});
    putPlace(header, bounds.westDeg, bounds.southDeg);
    putPlace(header, bounds.eastDeg, bounds.northDeg);
    put(header, static_cast<uint8_t>(minZoom_));
    putPlace(header, bounds.middle().lonDeg, bounds.middle().latDeg);

    file_.writeAt(0, header);
    file_.writeAt(pmtilesHeaderBytes, root);
    file_.writeAt(metadataAt, metadata);
    file_.writeAt(leavesAt, leaves);
    file_.commit();
    return leavesAt + leaves.size();
}

}  // namespace geodrape::formats
