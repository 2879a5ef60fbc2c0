#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "formats/cloud_reader.hpp"

namespace geodrape::formats {

enum class ColumnRole { X, Y, Z, Red, Green, Blue, Intensity, Class };

/// The index of the table column that has each role.
struct TableColumns {
    std::array<std::optional<size_t>, 8> byRole;
    ColumnHints hints;

    std::optional<size_t>& operator[](ColumnRole role) { return byRole[static_cast<size_t>(role)]; }
    const std::optional<size_t>& operator[](ColumnRole role) const { return byRole[static_cast<size_t>(role)]; }
    bool hasPosition() const { return (*this)[ColumnRole::X] && (*this)[ColumnRole::Y]; }
    bool hasColour() const {
        return (*this)[ColumnRole::Red] && (*this)[ColumnRole::Green] && (*this)[ColumnRole::Blue];
    }
};

/// Assigns roles from a header's names, in UTF-8. Unknown names are ignored.
TableColumns columnsNamed(std::span<const std::string_view> names);

/// Adds to `columns.hints` the units and vertical datum that `labels` mention. They are column names or a row of units.
void readHints(std::span<const std::string_view> labels, TableColumns& columns);

/// Parses `--columns`: comma-separated names as in a header, with `_` for a column to skip. Throws UsageError.
TableColumns parseColumnsOption(std::string_view option);

}  // namespace geodrape::formats
