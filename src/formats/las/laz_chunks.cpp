#include "formats/las/laz_chunks.hpp"

#include "base/error.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t tablePointerBytes = 8;
constexpr uint64_t tableHeadBytes = 8;
/// A safe upper bound: the adaptive models cannot compress to more than about a thousand points a byte.
constexpr uint64_t maxPointsPerByte = 2048;

using Chunks = std::vector<LazChunk>;
using Known = LazChunk::Known;

LazChunk chunkOf(const SourceRange& bytes, uint64_t points, Known known) {
    return {bytes.start, bytes.length, std::min(points, bytes.length * maxPointsPerByte), known};
}

/// The last resort, where nothing tells how many points a chunk holds.
uint64_t countByDecoding(const LazSetup& setup, const SourceRange& bytes) {
    const std::unique_ptr<LazDecoder> decoder = openPointwiseChunk(setup, bytes);
    std::vector<FilePoint> point;
    uint64_t count = 0;
    for (; decoder->remainingBytes() > 0; ++count) {
        point.clear();
        decoder->decode(1, point);
        if (point.empty()) break;
    }
    return count;
}

/// All of `bytes` as one chunk, to be decoded from its start.
Chunks singleChunk(const LasFile& file, const LazSetup& setup, const SourceRange& bytes, Known known) {
    return {chunkOf(bytes, file.claimedPoints != 0 ? file.claimedPoints : countByDecoding(setup, bytes), known)};
}

/// Layered chunks give their own sizes, so they can be found one after the other.
Chunks walkLayeredChunks(const LazSetup& setup, SourceRange rest) {
    Chunks chunks;
    while (const std::optional<LayeredChunkHeader> head = readLayeredChunkHeader(setup, rest)) {
        const bool isTable = loadLittle<uint64_t>(head->firstRecord.data()) == chunks.size() << 32U && !chunks.empty();
        if (isTable || head->points == 0 || (setup.chunkPoints != 0 && head->points > setup.chunkPoints)) break;
        const uint64_t bytes = head->layerStarts.back();
        chunks.push_back(
            chunkOf(rest.part(0, bytes), head->points, bytes <= rest.length ? Known::SizeAndCount : Known::Neither));
        rest = rest.part(bytes);
    }
    return chunks;
}

/// A table of fixed-size chunks does not count the points of the last.
void countLastChunk(const LasFile& file, const LazSetup& setup, Chunks& chunks) {
    const SourceRange bytes{file.source, chunks.back().start, chunks.back().bytes};
    if (setup.scheme == LazSetup::Scheme::Layered) {
        const std::optional<LayeredChunkHeader> head = readLayeredChunkHeader(setup, bytes);
        chunks.back() = chunkOf(bytes, head ? head->points : 0, Known::SizeAndCount);
        return;
    }
    const uint64_t before = (chunks.size() - 1) * setup.chunkPoints;
    const bool plausible = file.claimedPoints > before && file.claimedPoints - before <= setup.chunkPoints;
    chunks.back() =
        chunkOf(bytes, plausible ? file.claimedPoints - before : countByDecoding(setup, bytes), Known::Size);
}

/// Reads the chunk table. Empty unless it is complete and its chunks fill `data` exactly.
std::optional<Chunks> readTable(const LasFile& file, const LazSetup& setup, SourceRange data,
                                const SourceRange& table) {
    if (table.length < tableHeadBytes) return std::nullopt;
    const auto [version, count] = loadLittle<std::array<uint32_t, 2>>(table.part(0, tableHeadBytes).read().data());
    if (version != 0 || count > data.length / setup.layout.bytes + 1) return std::nullopt;

    ArithmeticDecoder in(table.part(tableHeadBytes));
    ResidualModel errors(32, 2);
    Chunks chunks;
    uint32_t points = setup.chunkPoints;
    uint32_t bytes = 0;
    for (uint32_t i = 0; i < count; ++i) {
        if (setup.chunkPoints == 0) points += errors.read(in, 0).value;
        bytes += errors.read(in, 1).value;
        if (in.overrun() || bytes > data.length) return std::nullopt;
        if (bytes >= setup.layout.bytes) chunks.push_back(chunkOf(data.part(0, bytes), points, Known::SizeAndCount));
        data = data.part(bytes);
    }
    if (data.length > 0) return std::nullopt;
    if (setup.chunkPoints != 0 && !chunks.empty()) countLastChunk(file, setup, chunks);
    return chunks;
}

/// The offset of the chunk table, or the end of the point data if the file gives none.
uint64_t tableStartOf(const LasFile& file) {
    const auto pointerAt = [&](uint64_t at) {
        return loadLittle<uint64_t>(file.source->read(at, tablePointerBytes).data());
    };
    uint64_t start = pointerAt(file.pointsStart);
    // A writer that cannot seek puts the pointer at the very end.
    if (start == UINT64_MAX) start = pointerAt(file.source->size() - tablePointerBytes);
    return start >= file.pointsStart + tablePointerBytes ? std::min(start, file.pointsEnd) : file.pointsEnd;
}

Chunks findAllChunks(LasFile& file, const LazSetup& setup) {
    const SourceRange pointData{file.source, file.pointsStart, file.pointsEnd - file.pointsStart};
    if (pointData.length < setup.layout.bytes) return {};
    if (setup.scheme == LazSetup::Scheme::Unchunked) return singleChunk(file, setup, pointData, Known::Size);

    const uint64_t tableAt = tableStartOf(file) - pointData.start;
    const SourceRange data = pointData.part(tablePointerBytes, tableAt - tablePointerBytes);
    if (std::optional<Chunks> chunks = readTable(file, setup, data, pointData.part(tableAt))) return std::move(*chunks);

    file.warnings.emplace_back("The table of its compressed chunks is missing or damaged.");
    // Either the table or the pointer to it is wrong. The pointer is trusted if it leads to a table version of zero.
    const bool pointerHolds = pointData.part(tableAt, sizeof(uint32_t)).read() == Bytes(sizeof(uint32_t));
    const SourceRange unlisted = pointerHolds ? data : pointData.part(tablePointerBytes);
    if (setup.scheme == LazSetup::Scheme::Layered) return walkLayeredChunks(setup, unlisted);
    if (setup.chunkPoints != 0) return singleChunk(file, setup, unlisted, pointerHolds ? Known::Size : Known::Neither);
    throw InputError(file.source->name(), "its chunks vary in size, and the table of them is missing or damaged");
}

}  // namespace

std::vector<LazChunk> findLazChunks(LasFile& file, const LazSetup& setup) {
    Chunks chunks = findAllChunks(file, setup);
    std::erase_if(chunks, [](const LazChunk& chunk) { return chunk.points == 0; });
    return chunks;
}

}  // namespace geodrape::formats
