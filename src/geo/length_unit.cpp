#include "geo/length_unit.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace geodrape::geo {

std::optional<double> lengthUnitM(std::string_view name) {
    const std::string given = lowerCase(trimmed(name));
    const auto isAny = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, given) > 0;
    };
    if (isAny({"m", "metre", "metres", "meter", "meters"})) return 1;
    if (isAny({"ft", "foot", "feet", "international foot", "international feet", "international_feet"})) return footM;
    if (isAny({"us-ft", "ftus", "usft", "ft_us", "foot_us", "us survey foot", "us survey feet", "us_survey_foot",
               "us_survey_feet"}))
        return usSurveyFootM;
    if (isAny({"dm", "decimetre", "decimetres", "decimeter", "decimeters"})) return 0.1;
    if (isAny({"cm", "centimetre", "centimetres", "centimeter", "centimeters"})) return 0.01;
    if (isAny({"mm", "millimetre", "millimetres", "millimeter", "millimeters"})) return 0.001;
    if (isAny({"km", "kilometre", "kilometres", "kilometer", "kilometers"})) return 1000;
    if (isAny({"fathom", "fathoms"})) return 6 * footM;
    return std::nullopt;
}

}  // namespace geodrape::geo
