#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace geodrape::formats {

/// As a separator, this stands for any run of spaces and tabs.
constexpr char anySpace = ' ';

/// One row of a table. Its views point into the table's text.
struct TableRow {
    /// The whole row, without its line ending.
    std::string_view text;
    /// The fields, unquoted and trimmed. Empty ones at the end are dropped, so a blank row has none.
    std::vector<std::string_view> fields;

    /// Takes the next row off the front of `rest`. A line ends with LF, CR or both, but not within quotes.
    void readFrom(std::string_view& rest, char separator);
    std::string_view field(size_t column) const { return column < fields.size() ? fields[column] : std::string_view(); }
    bool isComment() const;
};

/// How a table writes its numbers.
struct NumberStyle {
    char decimalMark = '.';
    /// Whether the mark that is not `decimalMark` (comma or point) separates thousands. If not, it is read as a decimal
    /// mark too.
    bool grouped = false;

    /// Detects the style from unambiguous fields only: "1,234" alone could be either.
    static NumberStyle detect(const std::vector<TableRow>& rows);
    /// Parses the whole field as one finite number.
    std::optional<double> parse(std::string_view field) const;
};

}  // namespace geodrape::formats
