#include "formats/table/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/table_sample.hpp"

namespace geodrape::formats {
namespace {

using enum ColumnRole;

/// PTS files give intensity from -2048 to 2047.
constexpr double ptsIntensityLimit = 2048;
constexpr double maxStored = 65535;
/// Map coordinates are above this, and heights and point numbers mostly below.
constexpr double minMapCoordinate = 1e4;

/// The names in a row that may be a header, which need not use the separator of the rows under it.
std::vector<std::string_view> headerNames(std::string_view line, char separator) {
    TableRow row;
    const size_t start = line.find_first_not_of("#/% ");
    // A lone "#" is the name of a column of point numbers, unless it opens a comment.
    if (start != std::string_view::npos && line[start] != separator) line.remove_prefix(start);
    row.readFrom(line, separator);
    if (separator != anySpace) return row.fields;
    const auto label = std::ranges::find_if(row.fields, [](std::string_view word) { return word.ends_with(':'); });
    if (label != row.fields.end()) row.fields.erase(row.fields.begin(), label + 1);
    // Words in brackets belong to the name before them.
    std::vector<std::string_view> names;
    for (bool open = false; const std::string_view word : row.fields) {
        if (!open && word.find_first_of("([") != 0) {
            names.push_back(word);
        } else if (!names.empty()) {
            names.back() = {names.back().data(), word.data() + word.size()};
        }
        open = (open || word.find_first_of("([") != std::string_view::npos) &&
               word.find_first_of(")]") == std::string_view::npos;
    }
    return names;
}

class LayoutDetector {
public:
    LayoutDetector(std::string_view start, const std::string& fileName)
        : sample_(TableSample::of(start)), fileName_(fileName) {
        if (sample_.pointRows == 0) throw InputError(fileName, "it holds no rows of coordinates");
        layout_.separator = sample_.separator;
        layout_.style = sample_.style;
        for (size_t column = 0; column < sample_.columns.size(); ++column) {
            if (!sample_.columns[column].numeric) continue;
            numeric_.push_back(column);
            if (sample_.columns[column].values.size() + 1 >= sample_.pointRows) layout_.fieldCount = column + 1;
        }
    }

    TableLayout detect(std::string_view columnsOption) {
        if (!columnsOption.empty()) {
            layout_.columns = parseColumnsOption(columnsOption);
        } else if (!readHeader()) {
            guessColumns();
        }
        for (const ColumnRole role : {X, Y, Z}) {
            const std::optional<size_t> index = layout_.columns[role];
            if (!index || column(*index).numeric) continue;
            refuse(fmt::format("column {} should hold coordinates, but is not a number", *index + 1));
        }
        if (!layout_.columns[Z]) layout_.warnings.emplace_back("The table has no heights: every point is at height 0.");
        if (layout_.header.empty()) layout_.leadingRows = firstRowWithCoordinate();
        chooseScales();
        return layout_;
    }

private:
    const ColumnSample& column(size_t index) const {
        return index < sample_.columns.size() ? sample_.columns[index] : absent_;
    }

    [[noreturn]] void refuse(std::string_view cause,
                             std::string_view advice = "name the columns in order, as in --columns _,y,x,z") const {
        throw InputError(fileName_, fmt::format("{} (line {}: {}); {}", cause, sample_.firstPointRow + 1,
                                                inQuotes(sample_.rows[sample_.firstPointRow].text), advice));
    }

    /// Includes damaged rows before the first valid one, so that they are reported and not skipped as a title.
    size_t firstRowWithCoordinate() const {
        const auto isPoint = [&](const TableRow& row) {
            return sample_.style.parse(row.field(*layout_.columns[X])) &&
                   sample_.style.parse(row.field(*layout_.columns[Y]));
        };
        size_t first = sample_.firstPointRow;
        while (first > 0 && isPoint(sample_.rows[first - 1])) --first;
        return first;
    }

    bool holdsNumber(const TableRow& row) const {
        return std::ranges::any_of(row.fields,
                                   [&](std::string_view field) { return sample_.style.parse(field).has_value(); });
    }

    /// GNSS receivers export both easting and longitude, and leave one pair empty.
    TableColumns preferFilled(std::span<const std::string_view> names) const {
        std::vector<std::string_view> filled(names.begin(), names.end());
        for (size_t index = 0; index < filled.size(); ++index) {
            if (!column(index).numeric) filled[index] = {};
        }
        const TableColumns columns = columnsNamed(filled);
        return columns.hasPosition() ? columns : columnsNamed(names);
    }

    bool readHeader() {
        constexpr size_t maxRowsAbove = 30;
        for (size_t row = sample_.firstPointRow, tried = 0; row-- > 0 && tried < maxRowsAbove;) {
            if (sample_.rows[row].fields.empty()) continue;
            ++tried;
            for (const char separator : {sample_.separator, ',', ';', anySpace}) {
                const std::vector<std::string_view> names = headerNames(sample_.rows[row].text, separator);
                const TableColumns columns = preferFilled(names);
                // A title may mention x and y too.
                if (!columns.hasPosition() ||
                    (separator != sample_.separator && names.size() != sample_.columns.size()))
                    continue;
                layout_.columns = columns;
                layout_.leadingRows = row + 1;
                // A row of units may follow.
                if (const TableRow& next = sample_.rows[row + 1]; !holdsNumber(next)) {
                    ++layout_.leadingRows;
                    if (next.fields.size() == names.size() || separator != anySpace)
                        readHints(next.fields, layout_.columns);
                }
                layout_.header = sample_.rows[row].text;
                alignHeader(names.size(), separator);
                return true;
            }
        }
        return false;
    }

    void alignHeader(size_t nameCount, char separator) {
        if (separator == anySpace && nameCount > sample_.columns.size() && layout_.columns[X] > 0U &&
            layout_.columns[Y] > 0U) {
            refuse("the header has more words than the rows have fields");
        }
        if (numeric_.back() >= nameCount) {
            if (sample_.separator == ',' && std::ranges::all_of(sample_.columns, &ColumnSample::allIntegers)) {
                refuse("the rows have more fields than the header, as if commas were both separator and decimal mark",
                       "save it with semicolons, or name every column with --columns");
            }
            // R and pandas write row numbers with no name over them.
            if (nameCount + 1 == sample_.columns.size() && startsWithCounter()) {
                for (std::optional<size_t>& index : layout_.columns.byRole)
                    index = index ? std::optional(*index + 1) : index;
            }
        }
        const size_t last = std::max(*layout_.columns[X], *layout_.columns[Y]);
        if (!layout_.columns[Z] && column(last + 1).numeric &&
            std::ranges::count(layout_.columns.byRole, last + 1) == 0) {
            layout_.columns[Z] = last + 1;
            layout_.warnings.push_back(fmt::format(
                "No column is named as the height, so column {} is taken; --columns overrides this.", last + 2));
        }
    }

    /// Whether the first column holds point numbers: integers that never repeat, before coordinates with fractions.
    bool startsWithCounter() const {
        const std::vector<double>& values = column(0).values;
        const bool sizedAsPosition = column(0).lowest > minMapCoordinate && column(1).lowest > minMapCoordinate &&
                                     column(2).highest < minMapCoordinate;
        return numeric_.size() >= 4 && column(0).numeric && column(0).allIntegers &&
               !(column(1).allIntegers && column(2).allIntegers) && !sizedAsPosition &&
               std::set(values.begin(), values.end()).size() == values.size();
    }

    /// Whether the three numbers after the first look more like a position than the first three do.
    bool firstNumberIsSuspect() const {
        if (numeric_.size() < 4) return false;
        const auto nth = [&](size_t index) -> const ColumnSample& { return column(numeric_[index]); };
        const bool heightTooLarge =
            nth(2).lowest > minMapCoordinate && std::min(nth(0).highest, nth(1).highest) < minMapCoordinate;
        return heightTooLarge ||
               (nth(0).allIntegers && !nth(1).allIntegers && !nth(2).allIntegers && !nth(3).allIntegers);
    }

    void guessColumns() {
        if (numeric_.size() < 3) refuse("the rows hold only two numbers", "if they are positions, pass --columns x,y");
        const size_t first = startsWithCounter() ? 1 : 0;
        if (first == 0 && firstNumberIsSuspect())
            refuse("no header names its columns, and its first number does not look like a coordinate");
        layout_.columns = {{numeric_[first], numeric_[first + 1], numeric_[first + 2]}};
        if (numeric_[first] > 0) return orderAfterLabel();
        guessAttributeColumns(std::span(numeric_).subspan(3));
    }

    /// Surveyors list a point's name and then its northing about as often as its easting.
    void orderAfterLabel() {
        TableColumns& columns = layout_.columns;
        std::vector<std::string_view> words(*columns[Z] + 1, "_");
        const auto option = [&](std::string_view one, std::string_view other) {
            words[*columns[X]] = one;
            words[*columns[Y]] = other;
            words.back() = "z";
            return fmt::format("--columns {}", fmt::join(words, ","));
        };
        const auto fitsUtm = [&](ColumnRole easting, ColumnRole northing) {
            return column(*columns[easting]).within(1e5, 9e5) && column(*columns[northing]).within(1e6, 1e7);
        };
        if (!fitsUtm(X, Y) && !fitsUtm(Y, X)) {
            refuse(
                "no header says whether the easting or the northing comes first",
                fmt::format("pass {} for easting first, or {} for northing first", option("x", "y"), option("y", "x")));
        }
        const bool northingFirst = fitsUtm(Y, X);
        layout_.warnings.push_back(
            fmt::format("No header names the columns; by the size of their numbers they are read as {}; another "
                        "--columns overrides this.",
                        northingFirst ? option("y", "x") : option("x", "y")));
        if (northingFirst) std::swap(columns[X], columns[Y]);
    }

    bool isNormal(std::span<const size_t> three) const {
        if (three.size() < 3) return false;
        const auto first = [&](size_t index) { return column(three[index]).values.front(); };
        return std::abs(std::hypot(first(0), first(1), first(2)) - 1) < 0.01 &&
               std::ranges::all_of(three.first(3), [&](size_t index) { return column(index).within(-1, 1); });
    }

    bool isColour(std::span<const size_t> three) const {
        if (three.size() < 3 || isNormal(three)) return false;
        three = three.first(3);
        return std::ranges::all_of(
                   three,
                   [&](size_t index) { return column(index).allIntegers && column(index).within(0, maxStored); }) ||
               std::ranges::all_of(
                   three, [&](size_t index) { return !column(index).allIntegers && column(index).within(0, 1); });
    }

    /// After x, y and z, scanners may write an intensity, a colour and a normal, each of them optional.
    void guessAttributeColumns(std::span<const size_t> rest) {
        if (isNormal(rest)) rest = rest.subspan(3);
        if (rest.empty()) return;
        // Of four numbers the first is the intensity, unless the last is no 8-bit colour or is an opaque alpha.
        const bool colourFirst =
            rest.size() % 3 == 1 && isColour(rest) && column(rest[0]).within(0, 255) &&
            (!column(rest[3]).within(0, 255) || !column(rest[3]).allIntegers || column(rest[3]).lowest == 255);
        if (colourFirst) {
            layout_.columns[Intensity] = rest[3];
        } else if (rest.size() % 3 != 0 || !isColour(rest)) {
            layout_.columns[Intensity] = rest[0];
            rest = rest.subspan(1);
        }
        if (isColour(rest)) std::copy_n(rest.begin(), 3, &layout_.columns[Red]);
    }

    void chooseScales() {
        const TableColumns& columns = layout_.columns;
        const auto isFraction = [&](ColumnRole role) { return column(*columns[role]).within(0, 1); };
        const auto isWhole = [&](ColumnRole role) { return column(*columns[role]).allIntegers; };
        constexpr std::array channels{Red, Green, Blue};
        if (columns.hasColour() && std::ranges::all_of(channels, isFraction) &&
            !std::ranges::all_of(channels, isWhole)) {
            layout_.colourScale = 255;
        }
        if (!columns[Intensity]) return;
        if (isFraction(Intensity) && !isWhole(Intensity)) {
            layout_.intensityScale = maxStored;
        } else if (const ColumnSample& values = column(*columns[Intensity]);
                   values.within(-ptsIntensityLimit, ptsIntensityLimit) &&
                   (values.lowest < 0 || lowerCase(fileName_).ends_with(".pts"))) {
            layout_.intensityShift = ptsIntensityLimit;
            layout_.intensityScale = (maxStored + 1) / (2 * ptsIntensityLimit);
        }
    }

    TableSample sample_;
    const std::string& fileName_;
    /// The columns that hold numbers.
    std::vector<size_t> numeric_;
    ColumnSample absent_;
    TableLayout layout_;
};

}  // namespace

TableLayout detectLayout(std::string_view start, std::string_view columnsOption, const std::string& fileName) {
    return LayoutDetector(start, fileName).detect(columnsOption);
}

bool looksLikeTable(std::string_view start) {
    constexpr size_t maxLeadingRows = 2;
    const TableSample sample = TableSample::of(start);
    const auto filled = static_cast<size_t>(
        std::ranges::count_if(sample.rows, [](const TableRow& row) { return !row.fields.empty(); }));
    return std::ranges::count_if(sample.columns, &ColumnSample::numeric) >= 3 &&
           sample.pointRows + maxLeadingRows + filled / 10 >= filled;
}

}  // namespace geodrape::formats
