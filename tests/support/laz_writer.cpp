#include "support/laz_writer.hpp"

#include <utility>

#include "support/laz_encoder.hpp"

namespace geodrape::test {
namespace {

constexpr uint32_t varyingChunks = UINT32_MAX;

LasRecord lazRecord(const LasOptions& options, unsigned version, uint32_t chunkPoints) {
    std::vector<std::array<uint16_t, 3>> items;
    const auto add = [&](bool present, uint16_t type, uint16_t bytes) {
        if (present) items.push_back({type, bytes, static_cast<uint16_t>(type == 9 ? 1 : version)});
    };
    const unsigned format = options.format;
    add(true, format < 6 ? 6 : 10, format < 6 ? 20 : 30);
    add(format < 6 && format != 0 && format != 2, 7, 8);
    add(format == 2 || format == 3 || format == 5, 8, 6);
    add(format == 4 || format == 5, 9, 29);
    add(format == 7, 11, 6);
    add(format == 8 || format == 10, 12, 8);
    add(format >= 9, 13, 29);
    add(options.extraBytes > 0, format < 6 ? 0 : 14, options.extraBytes);

    Bytes body(32);
    body[0] = format >= 6 ? 3 : chunkPoints != 0 ? 2 : 1;
    storeLittle(&body[12], chunkPoints);
    appendLittle<uint16_t>(body, items.size());
    for (const auto& item : items) appendLittle(body, item);
    return {"laszip encoded", 22204, body};
}

/// Writes the point data of a chunked file: the pointer to the chunk table, the chunks, and the table.
class ChunkWriter {
public:
    ChunkWriter(const LasOptions& options, unsigned version, bool varying)
        : options_(options), version_(version), varying_(varying) {}

    /// Returns the chunk's size.
    uint32_t add(ByteSpan records) {
        const Bytes chunk =
            (options_.format < 6 ? encodePointwiseChunk : encodeLayeredChunk)(records, options_, version_);
        const uint32_t points = records.size() / options_.recordBytes();
        if (varying_) table_.residual("table", 0, 32, points - std::exchange(lastPoints_, points));
        table_.residual("table", 1, 32, chunk.size() - std::exchange(lastBytes_, chunk.size()));
        appendBytes(data_, chunk);
        ++count_;
        return chunk.size();
    }

    size_t size() const { return data_.size(); }

    Bytes finish(uint64_t pointsStart) {
        storeLittle<uint64_t>(data_.data(), pointsStart + data_.size());
        appendLittle(data_, std::array<uint32_t, 2>{0, count_});
        appendBytes(data_, table_.finish());
        return data_;
    }

private:
    const LasOptions& options_;
    unsigned version_;
    bool varying_;
    Bytes data_ = Bytes(8);
    ArithmeticEncoder table_;
    uint32_t count_ = 0;
    uint32_t lastPoints_ = 0;
    uint32_t lastBytes_ = 0;
};

uint64_t pointsStartOf(const LasOptions& options) {
    return u32(&assembleLas({}, 0, {}, options)[96]);
}

Bytes markedCompressed(Bytes file) {
    file[104] |= 0x80U;
    return file;
}

class OctreeWriter {
public:
    struct Entry {
        uint32_t level = 0;
        glm::uvec3 cell{0};
        uint64_t start = 0;
        uint32_t bytes = 0;
        int32_t points = 0;
    };

    OctreeWriter(const LasOptions& options, const CopcOptions& copc, const geo::Box& cube)
        : options_(options),
          copc_(copc),
          cube_(cube),
          pointsStart_(pointsStartOf(options)),
          chunks_(options, 3, true) {}

    void add(Entry entry, std::vector<formats::FilePoint> points) {
        const double cellsAcross = std::ldexp(2.0, static_cast<int>(entry.level));
        std::map<std::array<unsigned, 3>, std::vector<formats::FilePoint>> handedOn;
        for (size_t i = copc_.nodePoints; i < points.size(); ++i) {
            const glm::uvec3 cell(
                glm::min((points[i].position - cube_.min) / cube_.size() * cellsAcross, cellsAcross - 1));
            handedOn[{cell.x, cell.y, cell.z}].push_back(points[i]);
        }
        points.resize(std::min(points.size(), copc_.nodePoints));
        entry.start = pointsStart_ + chunks_.size();
        entry.bytes = chunks_.add(packLasPoints(points, options_));
        entry.points = static_cast<int32_t>(points.size());
        entries_.push_back(entry);
        for (const auto& [cell, rest] : handedOn) add({entry.level + 1, {cell[0], cell[1], cell[2]}}, rest);
    }

    Bytes finishChunks() { return chunks_.finish(pointsStart_); }

    /// Appends the pages from `top` down to `pages`, which starts at `start` in the file, and points to the first.
    Entry writePages(const Entry& top, uint64_t start, Bytes& pages) const {
        Bytes page;
        for (const Entry& entry : entries_) {
            const unsigned depth = entry.level - top.level;
            if (depth > copc_.pageLevels || (entry.cell >> depth) != top.cell) continue;
            appendLittle(page, depth == copc_.pageLevels ? writePages(entry, start, pages) : entry);
        }
        appendBytes(pages, page);
        return {top.level, top.cell, start + pages.size() - page.size(), static_cast<uint32_t>(page.size()), -1};
    }

private:
    const LasOptions& options_;
    CopcOptions copc_;
    geo::Box cube_;
    uint64_t pointsStart_;
    ChunkWriter chunks_;
    std::vector<Entry> entries_;
};

}  // namespace

Bytes compressRecords(ByteSpan records, LasOptions options, const LazOptions& laz) {
    const unsigned version = laz.version.value_or(options.format < 6 ? 2 : 3);
    const std::vector<uint32_t>& sizes = laz.chunkPoints;
    options.records.push_back(lazRecord(options, version,
                                        sizes.empty()       ? 0
                                        : sizes.size() == 1 ? sizes[0]
                                                            : varyingChunks));
    const size_t length = options.recordBytes();
    const size_t count = records.size() / length;
    geo::Box bounds;
    for (size_t i = 0; i < count; ++i) {
        bounds.include(glm::dvec3(loadLittle<glm::ivec3>(&records[i * length])) * options.scale + *options.offset);
    }
    if (sizes.empty()) {
        return markedCompressed(assembleLas(encodePointwiseChunk(records, options, version), count, bounds, options));
    }
    ChunkWriter chunks(options, version, sizes.size() > 1);
    for (size_t i = 0; !records.empty(); ++i) {
        const size_t bytes = std::min(records.size(), sizes[i % sizes.size()] * length);
        chunks.add(records.first(bytes));
        records = records.subspan(bytes);
    }
    return markedCompressed(assembleLas(chunks.finish(pointsStartOf(options)), count, bounds, options));
}

Bytes writeLaz(const std::vector<formats::FilePoint>& points, LasOptions options, const LazOptions& laz) {
    if (!options.offset) options.offset = glm::floor(extentOf(points).min);
    return compressRecords(packLasPoints(points, options), options, laz);
}

Bytes writeCopc(const std::vector<formats::FilePoint>& points, LasOptions options, const CopcOptions& copc) {
    const geo::Box bounds = extentOf(points);
    if (!options.offset) options.offset = glm::floor(bounds.min);
    const double side = std::max({bounds.size().x, bounds.size().y, bounds.size().z, 1.0});
    const geo::Box cube{bounds.min, bounds.min + side};
    options.records.insert(options.records.begin(), {{"copc", 1, Bytes(160)}, lazRecord(options, 3, varyingChunks)});

    OctreeWriter octree(options, copc, cube);
    octree.add({}, points);
    const Bytes data = octree.finishChunks();
    Bytes pages;
    const OctreeWriter::Entry root = octree.writePages({}, pointsStartOf(options) + data.size() + 60, pages);
    options.extendedRecords.insert(options.extendedRecords.begin(), {"copc", 1000, pages});
    uint8_t* info = options.records[0].body.data();
    storeLittle(info, cube.centre());
    storeLittle(info + 24, std::array{side / 2, side / std::sqrt(static_cast<double>(copc.nodePoints))});
    storeLittle(info + 40, std::array<uint64_t, 2>{root.start, root.bytes});
    return markedCompressed(assembleLas(data, points.size(), bounds, options));
}

Bytes randomLasRecords(size_t count, const LasOptions& options, Random& random) {
    const size_t timeAt = options.format >= 6 ? 22 : options.format == 0 || options.format == 2 ? 0 : 20;
    std::array<uint64_t, 5> clocks{0, 1ULL << 40U, 2ULL << 40U, 3ULL << 40U, 4ULL << 40U};
    size_t clock = 0;
    Bytes record(options.recordBytes());
    Bytes records;
    for (size_t i = 0; i < count; ++i) {
        for (size_t at = 0; at < 12; at += 4) {
            const uint32_t step = random.bits() >> (random.below(20) == 0 ? 32 + random.below(24) : 61);
            storeLittle(&record[at], u32(&record[at]) + (random.below(200) == 0 ? 0x8000'0000 : step - 3));
        }
        for (size_t at = 12; at < record.size(); ++at) record[at] = random.below(4) == 0 ? random.bits() : record[at];
        if (const size_t at = options.colourAt(); at != 0 && random.below(5) == 0) {
            std::copy_n(&record[at], 2, std::copy_n(&record[at], 2, &record[at + 2]));
        }
        if (random.below(10) == 0) clock = random.below(clocks.size());
        const std::array<int64_t, 8> ticks{0,   100,  100, 101,
                                           700, -300, 2,   static_cast<int64_t>(random.below(200'000)) - 20'000};
        if (timeAt != 0) storeLittle(&record[timeAt], clocks[clock] += ticks[random.below(ticks.size())]);
        appendBytes(records, record);
    }
    return records;
}

}  // namespace geodrape::test
