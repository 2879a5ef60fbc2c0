#include "scene/places/grid_place.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/rounding.hpp"
#include "base/text.hpp"

namespace geodrape::scene {
namespace {

/// Returns the letters that name the axes, in their order, and replaces them in `text` by spaces.
std::string takeAxisLetters(std::string& text) {
    std::string letters;
    for (const std::string_view name : {"easting", "northing"}) {
        if (const size_t at = text.find(name); at != std::string_view::npos) text.erase(at + 1, name.size() - 1);
    }
    for (char& letter : text) {
        if (letter == 'e' || letter == 'n') letters += letter;
        if (std::string_view("enz:=;()\t").find(letter) != std::string_view::npos) letter = ' ';
    }
    return letters;
}

/// A comma separates the numbers where no space does. Within a number it groups thousands or marks the decimals.
std::vector<std::string> splitNumbers(std::string_view text) {
    std::vector<std::string> words;
    for (std::string_view word : split(text, ' ')) {
        if (word.ends_with(',')) word.remove_suffix(1);
        if (word.starts_with(',')) word.remove_prefix(1);
        if (!word.empty()) words.emplace_back(word);
    }
    if (words.size() == 1) {
        const std::vector<std::string_view> fields = split(words[0], ',');
        return {fields.begin(), fields.end()};
    }
    const bool commasGroup =
        text.find('.') != std::string_view::npos ||
        std::ranges::any_of(words, [](const std::string& word) { return std::ranges::count(word, ',') > 1; });
    for (std::string& word : words) {
        const std::vector<std::string_view> groups = split(word, ',');
        const auto isThousand = [](std::string_view group) { return group.substr(0, group.find('.')).size() == 3; };
        if (!commasGroup) {
            std::ranges::replace(word, ',', '.');
        } else if (std::all_of(groups.begin() + 1, groups.end(), isThousand)) {
            std::erase(word, ',');
        }
    }
    return words;
}

/// Two numbers, and maybe a height, which is ignored. The easting comes first unless letters say otherwise.
std::optional<glm::dvec2> parseEastingNorthing(std::string_view typed) {
    std::string text = lowerCase(trimmed(typed));
    constexpr std::string_view minus = "−";
    for (size_t at = text.find(minus); at != std::string_view::npos; at = text.find(minus))
        text.replace(at, minus.size(), 1, '-');
    const std::string letters = takeAxisLetters(text);
    if (!letters.empty() && letters != "en" && letters != "ne") return std::nullopt;
    std::vector<double> numbers;
    for (const std::string& word : splitNumbers(text)) {
        const std::optional<double> number = parseNumber(word);
        if (!number) return std::nullopt;
        numbers.push_back(*number);
    }
    if (numbers.size() != 2 && numbers.size() != 3) return std::nullopt;
    return letters == "ne" ? glm::dvec2(numbers[1], numbers[0]) : glm::dvec2(numbers[0], numbers[1]);
}

std::optional<TypedPlace> tryDegrees(std::string_view text) try {
    return parseTypedPlace(text);
} catch (const InputError&) {
    return std::nullopt;
}

}  // namespace

ParsedPlace readPlace(std::string_view text, const analysis::MapGrid* grid) {
    const std::optional<glm::dvec2> numbers = parseEastingNorthing(text);
    if (!numbers) return {parseTypedPlace(text)};
    const std::optional<TypedPlace> degrees = tryDegrees(text);
    if (grid == nullptr) {
        if (!degrees && std::min(std::abs(numbers->x), std::abs(numbers->y)) > 360)
            throw InputError("An easting and a northing need a grid: open a survey, or name one under Tools.");
        return {parseTypedPlace(text)};
    }
    const glm::dvec3 coordinates(*numbers, 0);
    if (degrees &&
        (!grid->isNearSite(coordinates) || grid->isNearSite(grid->toGrid({degrees->latDeg, degrees->lonDeg, 0}))))
        return {*degrees};
    const geo::Geodetic place = grid->toPlace(coordinates);
    return {{place.latDeg, place.lonDeg}, true, grid->doubtAbout(coordinates)};
}

std::string degreesText(const geo::Geodetic& place) {
    return fmt::format("{:.6f}° {}   {:.6f}° {}", std::abs(place.latDeg), place.latDeg < 0 ? 'S' : 'N',
                       std::abs(place.lonDeg), place.lonDeg < 0 ? 'W' : 'E');
}

std::string gridText(const geo::Geodetic& place, const analysis::MapGrid* grid, int decimals) {
    if (grid == nullptr || !grid->covers(place)) return "";
    const glm::dvec3 at = grid->toGrid(place);
    return fmt::format("E {0:.{2}f}   N {1:.{2}f}", rounded(at.x, decimals), rounded(at.y, decimals), decimals);
}

}  // namespace geodrape::scene
