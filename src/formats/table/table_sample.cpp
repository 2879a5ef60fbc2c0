#include "formats/table/table_sample.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace geodrape::formats {
namespace {

constexpr size_t maxSampledRows = 500;
constexpr size_t maxSampledColumns = 256;

/// The columns of a row's first `wanted` numbers; none if it has fewer.
std::vector<size_t> numberPattern(const TableRow& row, const NumberStyle& style, size_t wanted) {
    std::vector<size_t> columns;
    for (size_t column = 0; column < std::min(row.fields.size(), maxSampledColumns) && columns.size() < wanted;
         ++column) {
        if (style.parse(row.fields[column])) columns.push_back(column);
    }
    return columns.size() == wanted && !row.isComment() ? columns : std::vector<size_t>();
}

TableSample cutIntoRows(std::string_view text, char separator) {
    TableSample sample{.separator = separator};
    for (size_t filled = 0; !text.empty() && filled < maxSampledRows;) {
        sample.rows.emplace_back().readFrom(text, separator);
        if (!sample.rows.back().fields.empty()) ++filled;
    }
    sample.style = NumberStyle::detect(sample.rows);
    return sample;
}

/// The rows that have their numbers in the most common columns.
std::vector<size_t> findPointRows(const TableSample& sample, size_t numbers) {
    std::map<std::vector<size_t>, std::vector<size_t>> rowsByPattern;
    for (size_t row = 0; row < sample.rows.size(); ++row) {
        const std::vector<size_t> pattern = numberPattern(sample.rows[row], sample.style, numbers);
        if (!pattern.empty()) rowsByPattern[pattern].push_back(row);
    }
    // If two patterns are equally common, the earlier one belongs to the title.
    const auto common = std::ranges::max_element(
        rowsByPattern, {}, [](const auto& each) { return std::pair(each.second.size(), each.second.back()); });
    return common == rowsByPattern.end() ? std::vector<size_t>() : common->second;
}

void measureColumns(TableSample& sample, std::span<const size_t> pointRows) {
    sample.firstPointRow = pointRows.front();
    sample.pointRows = pointRows.size();
    for (const size_t row : pointRows) {
        const std::vector<std::string_view>& fields = sample.rows[row].fields;
        sample.columns.resize(std::clamp(fields.size(), sample.columns.size(), maxSampledColumns));
        for (size_t column = 0; column < std::min(fields.size(), maxSampledColumns); ++column) {
            if (const std::optional<double> value = sample.style.parse(fields[column]))
                sample.columns[column].values.push_back(*value);
        }
    }
    for (ColumnSample& column : sample.columns) {
        column.numeric = 2 * column.values.size() > pointRows.size();
        if (!column.numeric) continue;
        column.allIntegers =
            std::ranges::all_of(column.values, [](double value) { return value == std::floor(value); });
        column.lowest = std::ranges::min(column.values);
        column.highest = std::ranges::max(column.values);
    }
}

}  // namespace

TableSample TableSample::of(std::string_view text) {
    // The likeliest first: a comma may be a decimal mark, and a space may be padding.
    std::vector<TableSample> readings;
    for (const char separator : {'\t', ';', '|', ',', anySpace}) {
        if (separator == anySpace || text.find(separator) != std::string_view::npos)
            readings.push_back(cutIntoRows(text, separator));
    }
    TableSample* best = nullptr;
    std::vector<size_t> bestRows;
    for (const size_t numbers : {3, 2}) {
        // A title with three numbers in it must not win over many rows of two.
        const size_t margin = numbers == 2 ? 3 * bestRows.size() : 0;
        for (TableSample& reading : readings) {
            std::vector<size_t> rows = findPointRows(reading, numbers);
            if (rows.size() <= std::max(margin, bestRows.size() + bestRows.size() / 10)) continue;
            best = &reading;
            bestRows = std::move(rows);
        }
    }
    if (best == nullptr) return {};
    measureColumns(*best, bestRows);
    return std::move(*best);
}

}  // namespace geodrape::formats
