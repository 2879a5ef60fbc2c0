#include "app/option_values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"
#include "ui/overlays/picture_overlay.hpp"

namespace geodrape::app {
namespace {

void requireForm(bool holds, std::string_view expected) {
    if (!holds) throw UsageError(fmt::format("expected {}", expected));
}

std::vector<double> parseNumbers(std::string_view text, size_t fewest, size_t most, std::string_view form) {
    std::vector<double> numbers;
    for (const std::string_view field : split(text, ',')) {
        const auto number = parseNumber(field);
        requireForm(number.has_value(), form);
        numbers.push_back(*number);
    }
    requireForm(numbers.size() >= fewest && numbers.size() <= most, form);
    return numbers;
}

geo::Geodetic checkedPlace(double latDeg, double lonDeg, double heightM) {
    requireForm(std::abs(latDeg) <= 90, "a latitude from -90 to 90");
    requireForm(std::abs(lonDeg) <= 360, "a longitude from -180 to 180");
    requireForm(heightM >= -1e6 && heightM <= 1e9, "a height from -1e6 to 1e9 metres");
    return {latDeg, std::remainder(lonDeg, 360), heightM};
}

std::optional<scene::Rgb> findRgb(std::string_view text) {
    if (text.starts_with('#')) text.remove_prefix(1);
    uint32_t value = 0;
    const char* last = text.data() + text.size();
    if (text.size() != 6 || std::from_chars(text.data(), last, value, 16).ptr != last) return std::nullopt;
    return scene::Rgb{static_cast<uint8_t>(value >> 16U), static_cast<uint8_t>(value >> 8U),
                      static_cast<uint8_t>(value)};
}

template <class Value>
Value parseChoice(std::string_view text, std::initializer_list<std::pair<std::string_view, Value>> choices,
                  std::string_view expected) {
    for (const auto& [name, value] : choices) {
        if (lowerCase(text) == name) return value;
    }
    throw UsageError(fmt::format("expected {}", expected));
}

}  // namespace

double parseNumberIn(std::string_view text, double least, double most) {
    const auto number = parseNumber(text);
    requireForm(number && *number >= least && *number <= most, fmt::format("a number from {} to {}", least, most));
    return *number;
}

int parseWholeNumberIn(std::string_view text, int least, int most) {
    const double number = parseNumberIn(text, least, most);
    requireForm(number == std::floor(number), "a whole number");
    return static_cast<int>(number);
}

float parseIn(std::string_view text, scene::Range<float> range) {
    const auto number = static_cast<float>(std::clamp(parseNumber(text).value_or(1e30), -1e30, 1e30));
    requireForm(number >= range.least && number <= range.most,
                fmt::format("a number from {} to {}", range.least, range.most));
    return number;
}

std::pair<float, float> parsePairIn(std::string_view text, scene::Range<float> first, scene::Range<float> second) {
    const std::vector<std::string_view> fields = split(text, ',');
    requireForm(fields.size() == 2, "two numbers with a comma between them");
    return {parseIn(fields[0], first), parseIn(fields[1], second)};
}

glm::dvec3 parseTriple(std::string_view text) {
    const auto numbers = parseNumbers(text, 2, 3, "X,Y or X,Y,Z");
    return {numbers[0], numbers[1], numbers.size() > 2 ? numbers[2] : 0};
}

geo::Geodetic parseOrigin(std::string_view text) {
    const auto numbers = parseNumbers(text, 2, 3, "LAT,LON or LAT,LON,HEIGHT");
    return checkedPlace(numbers[0], numbers[1], numbers.size() > 2 ? numbers[2] : 0);
}

glm::dvec3 parsePlace(std::string_view text) {
    const auto numbers = parseNumbers(text, 2, 3, "LAT,LON or LAT,LON,HEIGHT");
    requireForm(std::abs(numbers[0]) <= 360 && std::abs(numbers[1]) <= 360,
                "a latitude and a longitude; for an easting and a northing, add --in CRS or --in site");
    const geo::Geodetic place = parseOrigin(text);
    return {place.lonDeg, place.latDeg, numbers.size() > 2 ? place.heightM : NAN};
}

glm::dvec3 parseGridPlace(std::string_view text) {
    const auto numbers = parseNumbers(text, 2, 3, "EASTING,NORTHING or EASTING,NORTHING,Z");
    requireForm(numbers.size() == 2 || (numbers[2] >= -1e6 && numbers[2] <= 1e9), "a Z from -1e6 to 1e9");
    return {numbers[0], numbers[1], numbers.size() > 2 ? numbers[2] : NAN};
}

std::string parseName(std::string_view text) {
    requireForm(!text.empty(), "a name");
    return std::string(text);
}

analysis::CloudSurface parseCloudSurface(std::string_view text) {
    return parseChoice<analysis::CloudSurface>(
        text, {{"top", analysis::CloudSurface::Top}, {"ground", analysis::CloudSurface::Ground}}, "top or ground");
}

bool parseFeet(std::string_view text) {
    return parseChoice<bool>(text, {{"m", false}, {"ft", true}}, "m or ft");
}

geo::GeoBox parseBounds(std::string_view text) {
    const auto numbers = parseNumbers(text, 4, 4, "WEST,SOUTH,EAST,NORTH");
    const geo::Geodetic low = checkedPlace(numbers[1], numbers[0], 0);
    const geo::Geodetic high = checkedPlace(numbers[3], numbers[2], 0);
    requireForm(low.latDeg < high.latDeg && low.lonDeg != high.lonDeg, "a box with some width, and south before north");
    return {low.lonDeg, low.latDeg, high.lonDeg, high.latDeg};
}

geo::Camera parseCamera(std::string_view text) {
    const auto numbers = parseNumbers(text, 5, 5, "LAT,LON,HEIGHT,HEADING,PITCH");
    requireForm(std::abs(numbers[4]) <= 90, "a pitch from -90 to 90");
    return {checkedPlace(numbers[0], numbers[1], numbers[2]), std::remainder(numbers[3], 360), numbers[4]};
}

glm::ivec2 parseSize(std::string_view text) {
    const std::string lower = lowerCase(text);
    const auto sides = split(lower, 'x');
    requireForm(sides.size() == 2, "WIDTHxHEIGHT, such as 1280x720");
    return {parseWholeNumberIn(sides[0], 1, ui::mostPicturePx), parseWholeNumberIn(sides[1], 1, ui::mostPicturePx)};
}

scene::Rgb parseRgb(std::string_view text) {
    const auto colour = findRgb(text);
    requireForm(colour.has_value(), "a colour as RRGGBB");
    return *colour;
}

scene::Colouring parseColouring(std::string_view text) {
    if (const auto solid = findRgb(text)) return {scene::ColourMode::Solid, *solid, 0};
    const auto only = [](scene::ColourMode mode) { return scene::Colouring{.mode = mode, .mapShare = 0}; };
    return parseChoice<scene::Colouring>(text,
                                         {{"map", {}},
                                          {"own", only(scene::ColourMode::Own)},
                                          {"height", only(scene::ColourMode::Height)},
                                          {"intensity", only(scene::ColourMode::Intensity)},
                                          {"class", only(scene::ColourMode::Class)}},
                                         "map, own, height, intensity, class or RRGGBB");
}

models::UpAxis parseUpAxis(std::string_view text) {
    return parseChoice<models::UpAxis>(text, {{"z", models::UpAxis::Z}, {"y", models::UpAxis::Y}}, "z or y");
}

models::HeightDatum parseHeightDatum(std::string_view text) {
    return parseChoice<models::HeightDatum>(
        text, {{"sea", models::HeightDatum::Sea}, {"ellipsoid", models::HeightDatum::Ellipsoid}}, "sea or ellipsoid");
}

bool parseNorthingFirst(std::string_view text) {
    return parseChoice<bool>(text, {{"en", false}, {"ne", true}}, "en or ne");
}

double parseLengthUnit(std::string_view text) {
    if (parseNumber(text)) return parseNumberIn(text, 1e-6, 1e6);
    if (const auto unitM = geo::lengthUnitM(text)) return *unitM;
    throw UsageError("expected m, ft, us-ft or a length in metres");
}

scene::ViewMode parseViewMode(std::string_view text) {
    const std::string word = lowerCase(text);
    if (word != "2d" && word != "2.5d" && word != "3d") throw UsageError("expected 2d, 2.5d or 3d");
    return word == "2d" ? scene::ViewMode::Flat : word == "2.5d" ? scene::ViewMode::Tilted : scene::ViewMode::Free;
}

}  // namespace geodrape::app
