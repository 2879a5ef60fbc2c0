#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace geodrape::inline base {

/// An enumerator with its name in a file or in the window. With a table of these, nothing depends on the enum's order.
template <class Enum>
struct Named {
    Enum value;
    const char* name;
};

/// The position of a value in a table that lists it.
template <class Enum, size_t count>
constexpr size_t positionIn(const std::array<Named<Enum>, count>& table, Enum value) {
    return static_cast<size_t>(std::ranges::find(table, value, &Named<Enum>::value) - table.begin());
}

template <class Enum, size_t count>
constexpr const char* nameIn(const std::array<Named<Enum>, count>& table, Enum value) {
    return table.at(positionIn(table, value)).name;
}

template <class Enum, size_t count>
constexpr std::array<std::string_view, count> namesIn(const std::array<Named<Enum>, count>& table) {
    std::array<std::string_view, count> names;
    std::ranges::transform(table, names.begin(), &Named<Enum>::name);
    return names;
}

}  // namespace geodrape::inline base
