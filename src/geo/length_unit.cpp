#include "geo/length_unit.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace geodrape {

std::optional<double> lengthUnitM(std::string_view name) {
    const std::string given = lowerCase(trimmed(name));
    const auto isAny = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, given) > 0;
    };
    if (isAny({"m", "metre", "metres", "meter", "meters"})) return 1;
    if (isAny({"ft", "foot", "feet"})) return footM;
    if (isAny({"us-ft", "ftus", "foot_us", "us survey foot"})) return usSurveyFootM;
    return std::nullopt;
}

}  // namespace geodrape
