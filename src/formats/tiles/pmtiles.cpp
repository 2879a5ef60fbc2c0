#include "formats/tiles/pmtiles.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t versionAt = 7;
constexpr size_t directoryCompressionAt = 97;
constexpr size_t tileCompressionAt = 98;
constexpr size_t tileTypeAt = 99;
constexpr size_t zoomsAt = 100;
constexpr size_t boundsAt = 102;
constexpr uint8_t mapboxVectorTiles = 1;
constexpr uint8_t mapLibreVectorTiles = 6;

constexpr size_t largestPartBytes = 16 << 20;
constexpr int deepestDirectory = 4;

uint64_t firstIdOf(int zoom) {
    return ((uint64_t{1} << 2 * zoom) - 1) / 3;
}

/// In the first and last quarter of its square the curve runs mirrored in a diagonal. Mirroring again undoes it.
void mirror(uint32_t quarter, uint32_t side, uint32_t& x, uint32_t& y) {
    if (quarter == 0 || quarter == 3) std::swap(x, y);
    if (quarter != 3) return;
    x = side - 1 - x;
    y = side - 1 - y;
}

std::optional<uint64_t> takeVarint(ByteSpan& bytes) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
        const uint8_t byte = bytes.front();
        bytes = bytes.subspan(1);
        value |= uint64_t{byte & 0x7FU} << shift;
        if (byte < 0x80) return value;
    }
    return std::nullopt;
}

}  // namespace

bool isPmtiles(ByteSpan head) {
    return asText(head).starts_with("PMTiles");
}

// The curve visits the quarters of a square as north-west, south-west, south-east, north-east.
uint64_t pmtilesId(geo::TileId tile) {
    uint64_t along = 0;
    for (uint32_t half = tile.tilesAcross() / 2; half > 0; half /= 2) {
        const uint32_t quarter = tile.x < half ? (tile.y < half ? 0 : 1) : (tile.y < half ? 3 : 2);
        along = 4 * along + quarter;
        tile.x %= half;
        tile.y %= half;
        mirror(quarter, half, tile.x, tile.y);
    }
    return firstIdOf(tile.zoom) + along;
}

std::optional<geo::TileId> pmtilesTile(uint64_t id) {
    if (id >= firstIdOf(geo::finestZoom + 1)) return std::nullopt;
    geo::TileId tile;
    while (id >= firstIdOf(tile.zoom + 1)) ++tile.zoom;
    uint64_t along = id - firstIdOf(tile.zoom);
    for (uint32_t half = 1; half < tile.tilesAcross(); half *= 2, along /= 4) {
        const auto quarter = static_cast<uint32_t>(along % 4);
        mirror(quarter, half, tile.x, tile.y);
        tile.x += quarter >= 2 ? half : 0;
        tile.y += quarter == 1 || quarter == 2 ? half : 0;
    }
    return tile;
}

Pmtiles::Pmtiles(std::shared_ptr<const ByteSource> file)
    : file_(std::move(file)), header_(file_->read(0, std::min<uint64_t>(pmtilesHeaderBytes, file_->size()))) {
    if (!isPmtiles(header_)) throw InputError(file_->name(), "it is not a PMTiles archive of version 3");
    if (header_.size() < pmtilesHeaderBytes) failAsDamaged();
    if (header_[versionAt] != 3) {
        throw InputError(file_->name(), fmt::format("it is PMTiles version {}; only 3 is read", header_[versionAt]));
    }
    for (const Section section : {Section::Root, Section::Metadata, Section::Leaves, Section::Tiles}) {
        const auto start = loadLittle<uint64_t>(&header_[static_cast<size_t>(section)]);
        if (start > file_->size() || lengthOf(section) > file_->size() - start) failAsDamaged();
    }
    root_ = std::make_shared<Directory>(parseDirectory(unpack(Section::Root, 0, lengthOf(Section::Root))));
    if (root_->empty()) throw InputError(file_->name(), "it holds no tiles");
}

TileMetadata Pmtiles::metadata() const {
    TileMetadata result;
    if (const uint64_t length = lengthOf(Section::Metadata); length > 0) {
        result = readTileMetadata(*openBuffer(file_->name(), unpack(Section::Metadata, 0, length)));
    }
    result.isVector = header_[tileTypeAt] == mapboxVectorTiles || header_[tileTypeAt] == mapLibreVectorTiles;
    result.maxZoom = std::min<int>(header_[zoomsAt + 1], geo::finestZoom);
    result.minZoom = std::min<int>(header_[zoomsAt], *result.maxZoom);
    const auto edge = [this](size_t index) { return loadLittle<int32_t>(&header_[boundsAt + 4 * index]) / 1e7; };
    result.bounds = checkedBox({edge(0), edge(1), edge(2), edge(3)});
    return result;
}

std::optional<geo::TileId> Pmtiles::firstTile() const {
    return pmtilesTile(root_->front().id);
}

Bytes Pmtiles::read(geo::TileId tile) const {
    const uint64_t id = pmtilesId(tile);
    std::shared_ptr<const Directory> directory = root_;
    for (int depth = 0; depth <= deepestDirectory; ++depth) {
        const auto after = std::ranges::upper_bound(*directory, id, {}, &Entry::id);
        if (after == directory->begin()) return {};
        const Entry entry = *std::prev(after);
        if (entry.run > 0)
            return id - entry.id < entry.run ? unpack(Section::Tiles, entry.offset, entry.length) : Bytes();
        directory = leaf(entry);
    }
    failAsDamaged();
}

uint64_t Pmtiles::lengthOf(Section section) const {
    return loadLittle<uint64_t>(&header_[static_cast<size_t>(section) + 8]);
}

Bytes Pmtiles::unpack(Section section, uint64_t offset, uint64_t length) const {
    if (offset > lengthOf(section) || length > lengthOf(section) - offset) failAsDamaged();
    if (length > largestPartBytes) throw InputError(file_->name(), "a tile or directory in it is larger than 16 MB");
    Bytes packed = file_->read(loadLittle<uint64_t>(&header_[static_cast<size_t>(section)]) + offset, length);
    Compression method = Compression::None;
    switch (header_[section == Section::Tiles ? tileCompressionAt : directoryCompressionAt]) {
        case 0: method = sniffCompression(packed); break;
        case 1: break;
        case 2: method = Compression::Gzip; break;
        case 3: method = Compression::Brotli; break;
        case 4: method = Compression::Zstd; break;
        default: throw InputError(file_->name(), "it is compressed in an unknown way");
    }
    return decompress(std::move(packed), method, largestPartBytes, file_->name());
}

Pmtiles::Directory Pmtiles::parseDirectory(ByteSpan bytes) const {
    const auto next = [&](uint64_t most) {
        const std::optional<uint64_t> value = takeVarint(bytes);
        if (!value || *value > most) failAsDamaged();
        return *value;
    };
    constexpr size_t leastBytesPerEntry = 4;
    Directory entries(next(bytes.size() / leastBytesPerEntry));
    uint64_t id = 0;
    for (Entry& entry : entries) entry.id = id += next(UINT64_MAX - id);
    for (Entry& entry : entries) entry.run = static_cast<uint32_t>(next(UINT32_MAX));
    for (Entry& entry : entries) entry.length = static_cast<uint32_t>(next(UINT32_MAX));
    uint64_t previousEnd = 0;
    for (Entry& entry : entries) {
        const uint64_t stored = next(INT64_MAX);
        entry.offset = stored == 0 ? previousEnd : stored - 1;
        previousEnd = entry.offset + entry.length;
    }
    return entries;
}

std::shared_ptr<const Pmtiles::Directory> Pmtiles::leaf(const Entry& entry) const {
    std::unique_lock lock(mutex_);
    if (const auto* known = recentLeaves_.find(entry.offset)) return *known;
    lock.unlock();
    auto directory = std::make_shared<Directory>(parseDirectory(unpack(Section::Leaves, entry.offset, entry.length)));
    lock.lock();
    return recentLeaves_.put(entry.offset, std::move(directory));
}

void Pmtiles::failAsDamaged() const {
    throw InputError(file_->name(), "the archive is cut off or damaged");
}

}  // namespace geodrape::formats
