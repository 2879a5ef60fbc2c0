#include "formats/table/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/table_layout.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

using enum ColumnRole;

/// Multiples of the widest code unit. The first block holds all of the sample.
constexpr uint64_t tableBlockBytes = 2 << 20;
constexpr uint64_t maxTableLineBytes = 64 << 10;
constexpr uint64_t sampleBytes = 128 << 10;

/// The counts of lines, points and bad rows in one block.
struct RowTally {
    uint64_t lines = 0;
    uint64_t points = 0;
    /// The sum of the lines that hold a count alone, as PTS has before each scan.
    uint64_t announced = 0;
    uint64_t badRows = 0;
    uint64_t firstBadLine = 0;
    std::string firstBadText;
};

std::string formatNameOf(const TableLayout& layout) {
    constexpr std::pair<char, std::string_view> names[] = {
        {anySpace, "spaces"}, {'\t', "tabs"}, {';', "semicolons"}, {',', "commas"}, {'|', "bars"}};
    const std::string_view name =
        std::ranges::find(names, layout.separator, &std::pair<char, std::string_view>::first)->second;
    return fmt::format("Table with {}{}", name, layout.style.decimalMark == ',' ? " and decimal commas" : "");
}

/// Whether a row holds a spreadsheet's totals or means, whose numbers would become a point far away.
bool isSummary(const TableRow& row) {
    constexpr std::string_view labels[] = {"total", "totals", "sum", "summe", "gesamt", "average", "mean"};
    const std::string_view first = row.field(0);
    return !first.empty() && first.front() > '9' && std::ranges::count(labels, lowerCase(first)) > 0;
}

/// A block has the lines that start in its range of bytes, so that blocks can be read in any order.
class TableReader final : public CloudReader {
public:
    TableReader(std::shared_ptr<const ByteSource> source, std::string_view columns)
        : source_(std::move(source)),
          encoding_(detectEncoding(source_->read(0, std::min<uint64_t>(source_->size(), 2048)))) {
        const uint64_t sampleEnd = lineStartFrom(sampleBytes);
        const std::string start =
            decodeText(source_->read(encoding_.markBytes, sampleEnd - encoding_.markBytes), encoding_);
        layout_ = detectLayout(start, columns, source_->name());
        const auto lines =
            static_cast<uint64_t>(std::max(std::ranges::count(start, '\n'), std::ranges::count(start, '\r')));
        header_ = {.format = formatNameOf(layout_),
                   .expectedPoints = source_->size() / std::max<uint64_t>(sampleEnd / (lines + 1), 4),
                   .hasColour = layout_.columns.hasColour(),
                   .hasIntensity = layout_.columns[Intensity].has_value(),
                   .hasClasses = layout_.columns[Class].has_value(),
                   .crs = {.columns = layout_.columns.hints}};
        tallies_.resize((source_->size() + tableBlockBytes - 1) / tableBlockBytes);
    }

    const CloudHeader& header() const override { return header_; }
    size_t blockCount() const override { return tallies_.size(); }

    void readBlock(size_t block, std::vector<FilePoint>& points) const override {
        const uint64_t begin = block == 0 ? encoding_.markBytes : lineStartFrom(block * tableBlockBytes);
        const Bytes bytes = source_->read(begin, lineStartFrom((block + 1) * tableBlockBytes) - begin);
        // Digits are the same in every code page, so single bytes need no decoding.
        const std::string decoded = encoding_.unitBytes > 1 ? decodeText(bytes, encoding_) : "";
        points.clear();
        RowTally tally =
            readRows(encoding_.unitBytes > 1 ? decoded : asText(bytes), block == 0 ? layout_.leadingRows : 0, points);
        const std::lock_guard lock(mutex_);
        tallies_[block] = std::move(tally);
    }

    std::vector<std::string> warnings() const override {
        RowTally all;
        const std::lock_guard lock(mutex_);
        for (const RowTally& tally : tallies_) {
            if (all.badRows == 0) {
                all.firstBadLine = all.lines + tally.firstBadLine;
                all.firstBadText = tally.firstBadText;
            }
            all.lines += tally.lines;
            all.points += tally.points;
            all.announced += tally.announced;
            all.badRows += tally.badRows;
        }
        std::vector<std::string> sentences = layout_.warnings;
        if (all.badRows == 1) {
            sentences.push_back(
                fmt::format("Line {} holds no whole point and is left out: {}.", all.firstBadLine, all.firstBadText));
        } else if (all.badRows > 1) {
            sentences.push_back(fmt::format("{} rows hold no whole point and are left out; the first is line {}: {}.",
                                            all.badRows, all.firstBadLine, all.firstBadText));
        }
        if (all.announced != 0 && all.announced != all.points) {
            sentences.push_back(fmt::format("The file announces {} points but holds {}.", all.announced, all.points));
        }
        return sentences;
    }

private:
    /// The offset of the first line that starts at or after `offset`.
    uint64_t lineStartFrom(uint64_t offset) const {
        if (offset >= source_->size()) return source_->size();
        const unsigned unit = encoding_.unitBytes;
        const uint64_t from = offset - unit;
        const Bytes bytes = source_->read(from, std::min(maxTableLineBytes, source_->size() - from));
        const auto holds = [&](size_t at, uint8_t letter) {
            return at + unit <= bytes.size() && bytes[at + (encoding_.bigEndian ? unit - 1 : 0)] == letter &&
                   std::count(&bytes[at], &bytes[at] + unit, 0) == unit - 1;
        };
        for (size_t at = 0; at < bytes.size(); at += unit) {
            if (holds(at, '\n') || (holds(at, '\r') && !holds(at + unit, '\n'))) return from + at + unit;
        }
        if (from + bytes.size() == source_->size()) return source_->size();
        throw InputError(source_->name(), "it is not a table of points: a line is longer than 64 KiB");
    }

    RowTally readRows(std::string_view text, size_t leadingRows, std::vector<FilePoint>& points) const {
        RowTally tally;
        for (TableRow row; !text.empty();) {
            row.readFrom(text, layout_.separator);
            const bool leading = ++tally.lines <= leadingRows;

            const bool unended = text.data() == row.text.data() + row.text.size();
            const bool cutOff = unended && endsEarlyInCoordinate(row);
            if (const std::optional<FilePoint> point = leading || cutOff ? std::nullopt : readPoint(row)) {
                points.push_back(*point);
            } else if (const std::optional<uint64_t> count = readCount(row);
                       count && !unended && (!leading || tally.lines == 1)) {
                tally.announced += *count;
            } else if (!leading && !isHarmless(row) && tally.badRows++ == 0) {
                tally.firstBadLine = tally.lines;
                tally.firstBadText = inQuotes(decodeText(asBytes(row.text), TextEncoding{}));
            }
        }
        tally.points = points.size();
        return tally;
    }

    /// Whether a row is short and ends at or before its last coordinate. If it is unterminated, it may have lost
    /// digits.
    bool endsEarlyInCoordinate(const TableRow& row) const {
        const size_t last = std::max({layout_.columns[X], layout_.columns[Y], layout_.columns[Z]}).value();
        return row.fields.size() <= last + 1 && row.fields.size() < layout_.fieldCount;
    }

    bool isHarmless(const TableRow& row) const {
        return row.fields.empty() || row.isComment() || (!layout_.header.empty() && row.text.ends_with(layout_.header));
    }

    static std::optional<uint64_t> readCount(const TableRow& row) {
        const double count = row.fields.size() == 1 ? parseNumber(row.fields[0]).value_or(-1) : -1;
        return count >= 0 && count < 1e12 && count == std::floor(count) ? std::optional(static_cast<uint64_t>(count))
                                                                        : std::nullopt;
    }

    std::optional<double> value(const TableRow& row, ColumnRole role) const {
        const std::optional<size_t> column = layout_.columns[role];
        return column ? layout_.style.parse(row.field(*column)) : 0.0;
    }

    std::optional<FilePoint> readPoint(const TableRow& row) const {
        const std::optional<double> x = value(row, X);
        const std::optional<double> y = value(row, Y);
        const std::optional<double> z = value(row, Z);
        if (!x || !y || !z || !isUsable({*x, *y, *z}) || row.isComment() || isSummary(row)) return std::nullopt;
        const auto stored = [&](ColumnRole role, double shift, double scale, double highest) {
            return static_cast<uint16_t>(
                std::lrint(std::clamp((value(row, role).value_or(0) + shift) * scale, 0.0, highest)));
        };
        FilePoint point{.position = {*x, *y, *z}};
        if (header_.hasColour) {
            for (size_t channel = 0; const ColumnRole role : {Red, Green, Blue}) {
                point.colour[channel++] =
                    stored(role, 0, layout_.colourScale, layout_.colourScale == 1 ? UINT16_MAX : UINT8_MAX);
            }
        }
        if (header_.hasIntensity)
            point.intensity = stored(Intensity, layout_.intensityShift, layout_.intensityScale, UINT16_MAX);
        if (header_.hasClasses) point.classification = static_cast<uint8_t>(stored(Class, 0, 1, UINT8_MAX));
        return point;
    }

    std::shared_ptr<const ByteSource> source_;
    TextEncoding encoding_;
    TableLayout layout_;
    CloudHeader header_;
    mutable std::mutex mutex_;
    mutable std::vector<RowTally> tallies_;
};

}  // namespace

std::unique_ptr<CloudReader> openTable(std::shared_ptr<const ByteSource> source, std::string_view columns) {
    return std::make_unique<TableReader>(std::move(source), columns);
}

}  // namespace geodrape::formats
