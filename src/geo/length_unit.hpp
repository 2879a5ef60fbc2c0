#pragma once

#include <optional>
#include <string_view>

namespace geodrape {

constexpr double footM = 0.3048;
constexpr double usSurveyFootM = 1200.0 / 3937;

/// For the usual names of the metre and the two feet, in any letter case.
std::optional<double> lengthUnitM(std::string_view name);

}  // namespace geodrape
