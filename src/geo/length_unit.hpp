#pragma once

#include <optional>
#include <string_view>

namespace geodrape::geo {

constexpr double footM = 0.3048;
constexpr double usSurveyFootM = 1200.0 / 3937;

/// Metres in the length unit of this name, such as "ft" or "US survey foot", in any letter case. Empty if it is
/// unknown.
std::optional<double> lengthUnitM(std::string_view name);

}  // namespace geodrape::geo
