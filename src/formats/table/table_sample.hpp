#pragma once

#include <span>

#include "formats/table/table_text.hpp"

namespace geodrape::formats {

/// Statistics of one column over the sampled point rows.
struct ColumnSample {
    std::vector<double> values;
    /// Whether the column holds a number in most rows.
    bool numeric = false;
    bool allIntegers = true;
    double lowest = 0;
    double highest = 0;

    bool within(double low, double high) const { return numeric && lowest >= low && highest <= high; }
};

/// The start of a table, cut into rows with the separator that suits it best. Its views point into the text.
struct TableSample {
    char separator = anySpace;
    NumberStyle style;
    std::vector<TableRow> rows;
    /// The first row with numbers where most rows have them, and how many such rows there are.
    size_t firstPointRow = 0;
    size_t pointRows = 0;
    /// The statistics of each column over the point rows.
    std::vector<ColumnSample> columns;

    /// Samples the text. `pointRows` is zero in the result if no separator gives rows of two or more numbers.
    static TableSample of(std::string_view text);
};

}  // namespace geodrape::formats
