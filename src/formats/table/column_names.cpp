#include "formats/table/column_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geo/crs.hpp"

namespace geodrape::formats {
namespace {

using enum ColumnRole;

/// Lower-case words, separated by spaces.
using WordList = std::string_view;

struct PositionNames {
    WordList x;
    WordList y;
    bool degrees = false;
};

/// The most reliable first. Both names must come from one row: in "N,X,Y,Z", N is the point's number.
constexpr PositionNames positionNames[] = {
    {"easting eastings east rechtswert rechts ostwert ost osten est este leste oost øst öst östlig itä wschód восток "
     "东 東",
     "northing northings north hochwert hoch nordwert nord norden norte noord norr nordlig pohjoinen północ север 北"},
    {"x х", "y у"},
    {"e o", "n"},
    {"longitude lon long lng länge laenge längengrad longitud longitudine lengtegraad долгота 经度 経度",
     "latitude lat breite breitengrad latitud latitudine breedtegraad широта 纬度 緯度", true},
};

/// For each role, the most reliable names come first.
constexpr std::pair<ColumnRole, WordList> otherNames[] = {
    {Z, "z"},
    {Z,
     "elevation elev el ele altitude alt élévation elevación elevacion elevação altitud cota quota kote rl 高程 標高"},
    {Z,
     "height heights hgt level höhe hoehe hohe hauteur altura altezza hoogte høyde højde höjd korkeus wysokość výška "
     "высота"},
    {Z, "h"},
    {Red, "red r rot rouge rojo rosso rood rf"},
    {Green, "green g grün gruen vert verde groen gf"},
    {Blue, "blue b blau bleu azul blu blauw bf"},
    {Intensity, "intensity intensität intensitaet intensité intensidad intensità intensiteit reflectance amplitude i"},
    {Class, "classification class klasse classe clase clasificación klassifizierung c"},
};

constexpr std::pair<WordList, double> unitNames[] = {
    {"usft ftus sft", geo::usSurveyFootM},
    {"ft ift feet foot", geo::footM},
    {"m meter meters metre metres", 1},
    {"mm", 0.001},
    {"cm", 0.01},
    {"km", 1000},
};

constexpr WordList ellipsoidNames = "ellipsoid ellipsoidal ellipsoidische ellip ell hae";

/// Other words that stand beside a name and do not change it: "X coordinate", "POINT_X".
constexpr WordList fillers =
    "coord coords coordinate coordinates koordinate koord coordonnée coordenada coördinaat point pt pos position grid "
    "local map utm wgs84 value wert scalar color colour ortho orthometric msl nn nhn nap in us survey deg degrees dd ° "
    "坐标";

bool isAmong(std::string_view word, WordList words) {
    for (size_t at = words.find(word); at != WordList::npos; at = words.find(word, at + 1)) {
        const size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
    }
    return false;
}

/// Lower case for ASCII, and for the Latin-1 and Cyrillic letters of the names above.
std::string foldCase(std::string_view name) {
    std::string folded = lowerCase(name);
    for (size_t at = 0; at + 1 < folded.size(); ++at) {
        const auto lead = static_cast<uint8_t>(folded[at]);
        if ((lead & 0xE0U) != 0xC0) continue;
        unsigned code = (lead & 0x1FU) << 6U | (static_cast<uint8_t>(folded[at + 1]) & 0x3FU);
        if ((code >= 0xC0 && code <= 0xDE) || (code >= 0x410 && code <= 0x42F)) code += 0x20;
        const bool hardSpace = code == 0xA0;
        folded[at] = hardSpace ? ' ' : static_cast<char>(0xC0U | code >> 6U);
        folded[at + 1] = hardSpace ? ' ' : static_cast<char>(0x80U | (code & 0x3FU));
    }
    return folded;
}

/// Strips a filler that is joined to a word: "xcoord" and "pointx" become "x".
std::string_view withoutFiller(std::string_view word) {
    constexpr size_t shortestGlued = 3;
    if (word.size() <= shortestGlued) return word;
    for (const std::string_view filler : split(fillers, ' ')) {
        if (filler.size() < shortestGlued || word.size() <= filler.size()) continue;
        if (word.starts_with(filler)) return word.substr(filler.size());
        if (word.ends_with(filler)) return word.substr(0, word.size() - filler.size());
    }
    return word;
}

bool isKnown(std::string_view word) {
    return std::ranges::any_of(
               positionNames,
               [&](const PositionNames& each) { return isAmong(word, each.x) || isAmong(word, each.y); }) ||
           std::ranges::any_of(otherNames, [&](const auto& each) { return isAmong(word, each.second); });
}

/// Folds the case, replaces punctuation with spaces, and splits off a trailing unit, as in "ElevFt".
std::string spacedOut(std::string_view name) {
    std::string folded = foldCase(name);
    std::ranges::replace_if(
        folded,
        [](char letter) { return std::string_view("_-./\\()[]:#%*'\"\t").find(letter) != std::string_view::npos; },
        ' ');
    for (const std::string_view unit : {"ft", "feet", "meter", "meters", "metre", "metres"}) {
        if (!folded.ends_with(unit) || folded.size() == unit.size()) continue;
        const size_t at = folded.size() - unit.size();
        if (isKnown(std::string_view(folded).substr(0, at))) return folded.insert(at, " ");
    }
    return folded;
}

bool mentions(std::string_view name, WordList words) {
    const std::string spaced = spacedOut(name);
    return std::ranges::any_of(split(spaced, ' '),
                               [&](std::string_view word) { return !word.empty() && isAmong(word, words); });
}

std::optional<double> unitIn(std::string_view name) {
    const auto* found = std::ranges::find_if(unitNames, [&](const auto& each) { return mentions(name, each.first); });
    if (found == std::end(unitNames)) return std::nullopt;
    return found->second == geo::footM && mentions(name, "us survey") ? geo::usSurveyFootM : found->second;
}

/// The words of a name that identify its role. None if another word changes the meaning, as in "normal x".
std::vector<std::string> roleWords(std::string_view name) {
    const std::string folded = spacedOut(name);
    const size_t bracket = name.find_first_of("([");
    std::vector<std::string> words;
    for (const std::string_view word : split(folded, ' ')) {
        if (word.empty() || isAmong(word, fillers) || isAmong(word, ellipsoidNames) || unitIn(word)) continue;
        const std::string_view bare = isKnown(word) ? word : withoutFiller(word);
        if (isKnown(bare)) {
            words.emplace_back(bare);
        } else if (static_cast<size_t>(word.data() - folded.data()) < bracket) {
            return {};
        }
    }
    return words;
}

}  // namespace

TableColumns columnsNamed(std::span<const std::string_view> names) {
    constexpr size_t maxNameBytes = 80;
    constexpr size_t maxColumns = 256;
    std::vector<std::vector<std::string>> words;
    for (const std::string_view name : names.first(std::min(names.size(), maxColumns))) {
        words.push_back(roleWords(name.size() <= maxNameBytes ? name : ""));
    }
    const auto find = [&](WordList wanted) -> std::optional<size_t> {
        const auto found = std::ranges::find_if(words, [&](const std::vector<std::string>& column) {
            return std::ranges::any_of(column, [&](const std::string& word) { return isAmong(word, wanted); });
        });
        return found == words.end() ? std::nullopt : std::optional<size_t>(found - words.begin());
    };

    TableColumns columns;
    for (const PositionNames& each : positionNames) {
        const std::optional<size_t> x = find(each.x);
        const std::optional<size_t> y = find(each.y);
        if (!x || !y || x == y) continue;
        columns = {{x, y}, {.degrees = each.degrees}};
        break;
    }
    for (const auto& [role, wanted] : otherNames) {
        if (!columns[role]) columns[role] = find(wanted);
    }
    readHints(names, columns);
    return columns;
}

void readHints(std::span<const std::string_view> labels, TableColumns& columns) {
    const auto label = [&](ColumnRole role) {
        return columns[role] && *columns[role] < labels.size() ? labels[*columns[role]] : std::string_view();
    };
    ColumnHints& hints = columns.hints;
    if (!hints.horizontalUnitM && !hints.degrees) hints.horizontalUnitM = unitIn(label(X));
    if (!hints.zUnitM) hints.zUnitM = unitIn(label(Z));
    hints.overEllipsoid = hints.overEllipsoid || mentions(label(Z), ellipsoidNames);
}

TableColumns parseColumnsOption(std::string_view option) {
    const std::vector<std::string_view> names = split(option, ',');
    const TableColumns columns = columnsNamed(names);
    if (!columns.hasPosition()) throw UsageError("--columns must name x and y, as in --columns _,y,x,z");
    for (size_t column = 0; column < names.size(); ++column) {
        const std::string_view name = trimmed(names[column]);
        if (name.empty() || name == "_" || std::ranges::count(columns.byRole, column) == 1) continue;
        throw UsageError(
            fmt::format("--columns: \"{}\" is unknown or given twice; the names are x, y, z, r, g, b, intensity, "
                        "class, and _ for a column to pass over",
                        printable(name)));
    }
    return columns;
}

}  // namespace geodrape::formats
