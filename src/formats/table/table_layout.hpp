#pragma once

#include <string>
#include <vector>

#include "formats/table/column_names.hpp"
#include "formats/table/table_text.hpp"

namespace geodrape {

/// How to read the rows of a table.
struct TableLayout {
    char separator = anySpace;
    NumberStyle style;
    /// The title and the header.
    size_t leadingRows = 0;
    /// The header's text, to know it again where files have been joined.
    std::string header;
    /// The number of fields that the first rows have, all but one at most.
    size_t fieldCount = 0;
    TableColumns columns;
    /// These bring values to the range of 16 bits.
    double colourScale = 1;
    double intensityShift = 0;
    double intensityScale = 1;
    /// Sentences, one for each guess.
    std::vector<std::string> warnings;
};

/// From the first whole lines of a table, in UTF-8. `columnsOption` may be empty.
/// Throws InputError, with a cause that says what to pass where the order of the columns is in doubt.
TableLayout detectLayout(std::string_view start, std::string_view columnsOption, const std::string& fileName);

/// Whether nearly all of these lines are rows of three or more numbers.
bool looksLikeTable(std::string_view start);

}  // namespace geodrape
