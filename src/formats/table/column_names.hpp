#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "formats/cloud_reader.hpp"

namespace geodrape {

enum class ColumnRole { X, Y, Z, Red, Green, Blue, Intensity, Class };

/// Which column of a table holds what.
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

/// From a header's names, in UTF-8. Names that it does not know are passed over.
TableColumns columnsNamed(std::span<const std::string_view> names);

/// Adds to the hints what these say: the columns' names, or a row of their units.
void readHints(std::span<const std::string_view> labels, TableColumns& columns);

/// From `--columns`: names as in a header, parted by commas, with `_` for a column to pass over. Throws UsageError.
TableColumns parseColumnsOption(std::string_view option);

}  // namespace geodrape
