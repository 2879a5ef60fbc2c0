#pragma once

#include <tuple>

#include "base/named_values.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

/// A combo box that chooses among the table's values. Returns whether the user has chosen one.
template <class Enum, size_t count>
bool enumRow(const char* label, Enum& value, const std::array<Named<Enum>, count>& table, std::string_view help) {
    auto index = static_cast<int>(positionIn(table, value));
    const bool isChosen =
        std::apply([&](const auto&... entry) { return comboRow(label, index, {entry.name...}, help); }, table);
    value = table.at(static_cast<size_t>(index)).value;
    return isChosen;
}

}  // namespace geodrape::ui
