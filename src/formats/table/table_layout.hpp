#pragma once

#include <string>
#include <vector>

#include "formats/table/column_names.hpp"
#include "formats/table/table_text.hpp"

namespace geodrape::formats {

/// How to read the rows of a table.
struct TableLayout {
    char separator = anySpace;
    NumberStyle style;
    /// The number of title and header rows before the data.
    size_t leadingRows = 0;
    /// The header's text, to recognise it again in files that have been concatenated.
    std::string header;
    /// The number of fields that all of the sampled rows have, with at most one exception.
    size_t fieldCount = 0;
    TableColumns columns;
    /// Factors and an offset that bring colours and intensities to the 16-bit range of FilePoint.
    double colourScale = 1;
    double intensityShift = 0;
    double intensityScale = 1;
    /// Warnings for the user, one for each guess.
    std::vector<std::string> warnings;
};

/// Detects the layout from the first complete lines of a table, in UTF-8. `columnsOption` may be empty. Throws
/// InputError; if the order of the columns is ambiguous, the message says which option to pass.
TableLayout detectLayout(std::string_view start, std::string_view columnsOption, const std::string& fileName);

/// Whether nearly all of these lines are rows of three or more numbers.
bool looksLikeTable(std::string_view start);

}  // namespace geodrape::formats
