#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "formats/mesh/block_tally.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/ply_fields.hpp"
#include "formats/mesh/vertex_values.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t blockRecords = 32768;
constexpr uint64_t textBlockBytes = uint64_t{1} << 20U;
constexpr size_t sampledBlocks = 16;
constexpr size_t sampledRecordsPerBlock = 1024;

/// The offset of each block of vertices, then the end of the last. A line belongs to the block in which it starts.
using BlockOffsets = std::vector<uint64_t>;

BlockOffsets evenBlockOffsets(uint64_t begin, uint64_t end, uint64_t stepBytes) {
    BlockOffsets offsets;
    for (uint64_t offset = begin; offset < end; offset += stepBytes) offsets.push_back(offset);
    offsets.push_back(end);
    return offsets;
}

BlockOffsets scanBlockOffsets(SourceCursor& cursor, const PlyHeader& header, const PlyElement& vertices) {
    BlockOffsets offsets{cursor.offset()};
    for (uint64_t left = vertices.count; left > 0;) {
        const uint64_t wanted = std::min(left, blockRecords);
        const uint64_t found = skipPlyRecords(cursor, header.encoding, vertices, wanted);
        left -= found;
        // If records are missing, an unterminated last line may have lost digits.
        if (found > 0)
            offsets.push_back(left > 0 && cursor.lineIsUnterminated() ? cursor.lineOffset() : cursor.offset());
        if (found < wanted) break;
    }
    return offsets;
}

/// Reads through the vertices only where nothing else tells where they end.
BlockOffsets findBlockOffsets(const ByteSource& source, const PlyHeader& header, const PlyElement& vertices) {
    SourceCursor cursor(source, header.bodyOffset);
    for (const PlyElement* before = header.elements.data(); before != &vertices; ++before) {
        if (skipPlyRecords(cursor, header.encoding, *before, before->count) < before->count) return {cursor.offset()};
    }
    if (header.encoding == PlyEncoding::Text) {
        const uint8_t lastByte = source.read(source.size() - 1, 1).front();
        if (&vertices == &header.elements.back() && (lastByte == '\n' || lastByte == '\r')) {
            return evenBlockOffsets(cursor.offset(), source.size(), textBlockBytes);
        }
    } else if (const std::optional<size_t> bytes = vertices.recordBytes()) {
        const uint64_t count = std::min(vertices.count, cursor.bytesLeft() / *bytes);
        return evenBlockOffsets(cursor.offset(), cursor.offset() + count * *bytes, blockRecords * *bytes);
    }
    return scanBlockOffsets(cursor, header, vertices);
}

/// Maps intensities to 16 bits. Those that fit are unchanged; fractions of 1, decibels and the like are stretched.
struct IntensityScale {
    double zero = 0;
    double factor = 1;

    static IntensityScale fitting(double lowest, double highest, PlyType type) {
        if (type.kind == PlyType::Kind::Signed && lowest < 0 && type.bytes <= 2) return {INT16_MIN, 1};
        if (lowest >= 0 && highest > 0 && highest <= 1 && type.kind == PlyType::Kind::Real) return {0, UINT16_MAX};
        if ((lowest >= 0 && highest <= UINT16_MAX) || lowest >= highest) return {};
        // The range is that of a sample, so leave room at both ends.
        const double range = highest - lowest;
        return {lowest - range / 2, UINT16_MAX / (2 * range)};
    }
};

class PlyCloud final : public CloudReader {
public:
    explicit PlyCloud(std::shared_ptr<const ByteSource> source)
        : source_(transcodedIfWide(std::move(source))),
          ply_(readPlyHeader(*source_)),
          vertices_(plyVertices(ply_, source_->name())),
          offsets_(findBlockOffsets(*source_, ply_, vertices_)),
          position_(*findPlyPosition(vertices_)),
          colour_(findPlyColour(vertices_)),
          intensity_(vertices_.findScalar({"intensity", "scalar_intensity", "reflectance", "scalar_reflectance"})),
          class_(vertices_.findScalar({"classification", "scalar_classification", "class", "scalar_class"})),
          withheld_(vertices_.findScalar({"withheld", "scalar_withheld", "scalar_withheld_flag"})) {
        header_.format = ply_.format();
        header_.hasColour = colour_.has_value();
        header_.hasIntensity = intensity_.has_value();
        header_.hasClasses = class_.has_value();
        const uint64_t leastBytes = vertices_.properties.size() * (ply_.encoding == PlyEncoding::Text ? 2 : 1);
        const uint64_t recordBytes =
            ply_.encoding == PlyEncoding::Text ? leastBytes : vertices_.recordBytes().value_or(leastBytes);
        header_.expectedPoints = std::min(vertices_.count, (offsets_.back() - offsets_.front() + 1) / recordBytes);
        sampleRanges();
    }

    const CloudHeader& header() const override { return header_; }
    size_t blockCount() const override { return offsets_.size() - 1; }

    void readBlock(size_t block, std::vector<FilePoint>& points) const override {
        points.clear();
        const uint64_t records = forRecords(block, SIZE_MAX, [&](const PlyRecord& record) {
            if (const FilePoint point = toPoint(record); isUsable(point.position)) points.push_back(point);
        });
        tally_.note(block, points.size(), records - points.size());
    }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> warnings = tally_.warnings();
        const uint64_t found = tally_.records();
        if (tally_.blocksRead() == blockCount() && found != vertices_.count) {
            warnings.push_back(fmt::format("The file {}: its header says {} points, and it holds {}.",
                                           found < vertices_.count ? "is cut off" : "is longer than it should be",
                                           vertices_.count, found));
        }
        return warnings;
    }

private:
    /// Visits a block's valid records, and returns the number of records, malformed ones included.
    template <class Visit>
    uint64_t forRecords(size_t block, size_t most, Visit visit) const {
        const bool isText = ply_.encoding == PlyEncoding::Text;
        SourceCursor cursor =
            isText ? cursorAtLine(*source_, offsets_[block]) : SourceCursor(*source_, offsets_[block]);
        PlyRecord record;
        uint64_t count = 0;
        for (; count < most && cursor.offset() < offsets_[block + 1]; ++count) {
            const PlyRecord::Outcome outcome = record.read(cursor, ply_.encoding, vertices_);
            if (outcome == PlyRecord::Outcome::CutOff || (isText && cursor.lineOffset() >= offsets_[block + 1])) break;
            if (outcome == PlyRecord::Outcome::Complete) visit(record);
        }
        return count;
    }

    void sampleRanges() {
        std::vector<glm::vec3> colours;
        double lowest = HUGE_VAL;
        double highest = -HUGE_VAL;
        bool anyValid = false;
        for (size_t block = 0; block < blockCount(); block += blockCount() / sampledBlocks + 1) {
            forRecords(block, sampledRecordsPerBlock * sampledBlocks / std::min(blockCount(), sampledBlocks),
                       [&](const PlyRecord& record) {
                           anyValid = true;
                           if (colour_) colours.emplace_back(colour_->of(record));
                           if (!intensity_ || !std::isfinite(record.scalar(*intensity_))) return;
                           lowest = std::min(lowest, record.scalar(*intensity_));
                           highest = std::max(highest, record.scalar(*intensity_));
                       });
        }
        if (!anyValid) throw InputError(source_->name(), "it is cut off or damaged, and holds no whole point");
        // Whether colours are 8-bit or 16-bit is decided later, over all points.
        if (colour_) colourFactor_ = std::max(1.0, colourFactor(colours, colour_->isInteger));
        if (intensity_)
            intensityScale_ = IntensityScale::fitting(lowest, highest, vertices_.properties[*intensity_].type);
    }

    FilePoint toPoint(const PlyRecord& record) const {
        FilePoint point{position_.of(record)};
        if (colour_) point.colour = toPointColour(colour_->of(record) * colourFactor_);
        if (intensity_) {
            point.intensity =
                saturated<uint16_t>((record.scalar(*intensity_) - intensityScale_.zero) * intensityScale_.factor);
        }
        if (class_) point.classification = saturated<uint8_t>(record.scalar(*class_));
        if (withheld_) point.withheld = record.scalar(*withheld_) > 0;
        return point;
    }

    std::shared_ptr<const ByteSource> source_;
    PlyHeader ply_;
    const PlyElement& vertices_;
    BlockOffsets offsets_;
    PlyTriple position_;
    std::optional<PlyTriple> colour_;
    std::optional<size_t> intensity_;
    std::optional<size_t> class_;
    std::optional<size_t> withheld_;
    double colourFactor_ = 1;
    IntensityScale intensityScale_;
    CloudHeader header_;
    mutable BlockTally tally_;
};

}  // namespace

std::unique_ptr<CloudReader> openPlyCloud(std::shared_ptr<const ByteSource> source) {
    return std::make_unique<PlyCloud>(std::move(source));
}

}  // namespace geodrape::formats
