#include "formats/table/angle_text.hpp"

#include <algorithm>
#include <string>

#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t maxAngleBytes = 40;
constexpr std::string_view hemispheres = "NESW";

/// Replaces the degree, minute and second signs with spaces, and decimal commas with points.
std::string withoutSigns(std::string text) {
    for (const std::string_view sign : {"°", "º", "′", "″", "’", "”", "'", "\""}) {
        for (size_t at = text.find(sign); at != std::string_view::npos; at = text.find(sign, at))
            text.replace(at, sign.size(), 1, ' ');
    }
    std::ranges::replace(text, ',', '.');
    return text;
}

/// Parses degrees, optionally followed by minutes and seconds. Only the last may have a fraction.
std::optional<double> parseDegreesMinutesSeconds(std::string_view numbers) {
    std::vector<std::string_view> parts = split(numbers, ' ');
    std::erase(parts, "");
    if (parts.empty() || parts.size() > 3) return std::nullopt;
    double degrees = 0;
    for (double perDegree = 1; const std::string_view& part : parts) {
        if (part.find_first_not_of(&part == &parts.back() ? "0123456789." : "0123456789") != std::string_view::npos)
            return std::nullopt;
        const std::optional<double> value = parseNumber(part);
        if (!value || *value > (perDegree == 1 ? 360 : 60)) return std::nullopt;
        degrees += *value / perDegree;
        perDegree *= 60;
    }
    return degrees;
}

}  // namespace

std::optional<double> parseAngle(std::string_view field) {
    if (field.empty() || field.size() > maxAngleBytes) return std::nullopt;
    // The last bytes of ° and º, which are the same in both encodings.
    const bool hasDegreeSign = field.find_first_of("\xB0\xBA") != std::string_view::npos;
    const bool endsInHemisphere = hemispheres.find(field.back()) != std::string_view::npos;
    if (!hasDegreeSign && !(endsInHemisphere && field.find_first_of(".,") != std::string_view::npos))
        return std::nullopt;

    std::string text = withoutSigns(decodeText(asBytes(field), TextEncoding{}));
    const size_t sideAt = endsInHemisphere ? text.size() - 1 : 0;
    const char side = text[sideAt];
    if (side == '-' || side == '+' || hemispheres.find(side) != std::string_view::npos) text.erase(sideAt, 1);
    const std::optional<double> degrees = parseDegreesMinutesSeconds(text);
    return degrees && (side == '-' || side == 'S' || side == 'W') ? std::optional(-*degrees) : degrees;
}

}  // namespace geodrape::formats
