#include "analysis/answer_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/map_grid.hpp"
#include "base/rounding.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"

namespace geodrape::analysis {
namespace {

using Unit = Figure::Unit;

/// With a comma before each three digits.
std::string grouped(double number, int decimals) {
    std::string text = fmt::format("{:.{}f}", rounded(number, decimals), decimals);
    const size_t firstDigit = text.starts_with('-') ? 1 : 0;
    for (size_t end = std::min(text.find('.'), text.size()); end > firstDigit + 3; end -= 3) text.insert(end - 3, ",");
    return text;
}

std::string withUnit(double number, std::string_view unit) {
    return fmt::format("{} {}", grouped(number, std::abs(number) < 1000 ? 2 : 0), unit);
}

/// Empty where the base unit reads best.
std::string inLargerUnit(double value, Unit unit, bool feet) {
    constexpr double acreM2 = 43'560 * geo::footM * geo::footM;
    constexpr double squareMileM2 = 640 * acreM2;
    if (unit == Unit::Volume && feet) return withUnit(value / std::pow(3 * geo::footM, 3), "yd³");
    if (unit != Unit::Area || value < (feet ? acreM2 : 1e4)) return "";
    if (feet) return value < squareMileM2 ? withUnit(value / acreM2, "acres") : withUnit(value / squareMileM2, "mi²");
    return value < 1e6 ? withUnit(value / 1e4, "ha") : withUnit(value / 1e6, "km²");
}

std::string formatBearing(double degrees) {
    const long seconds = std::lround(degrees * 3600) % (360L * 3600);
    return fmt::format("{:.4f}° ({}°{:02}'{:02}\")", degrees, seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string formatNumber(double value, Unit unit, bool feet) {
    if (std::isnan(value)) return "no data";
    const double unitM = feet ? geo::footM : 1;
    switch (unit) {
        case Unit::Length: return grouped(value / unitM, 2) + (feet ? " ft" : " m");
        case Unit::Area: return withUnit(value / std::pow(unitM, 2), feet ? "ft²" : "m²");
        case Unit::Volume: return withUnit(value / std::pow(unitM, 3), feet ? "ft³" : "m³");
        case Unit::Angle: return fmt::format("{:.1f}°", value);
        case Unit::Degrees: return fmt::format("{:.8f}°", rounded(value, 8));
        case Unit::Share: return formatShare(value);
        case Unit::Bearing: return formatBearing(value);
        case Unit::Coordinate: return fmt::format("{:.3f}", rounded(value, 3));
        case Unit::Factor: return fmt::format("{:.8f}", value);
        case Unit::None: break;
    }
    // Such a number may be a coordinate in degrees.
    return fmt::format("{}", rounded(value, std::abs(value) <= 360 ? 8 : 4));
}

/// Easting, northing and Z. What is not known is `missing`.
std::string gridFields(const geo::Geodetic& place, const MapGrid& grid, std::string_view separator,
                       const char* missing) {
    const glm::dvec3 at = grid.toGrid(place);
    const auto field = [&](double value, int decimals) {
        return std::isnan(value) ? missing : fmt::format("{:.{}f}", rounded(value, decimals), decimals);
    };
    const int decimals = grid.isProjected() ? 3 : 8;
    return fmt::format("{1}{0}{2}{0}{3}", separator, field(at.x, decimals), field(at.y, decimals), field(at.z, 3));
}

}  // namespace

std::string_view surfaceName(CloudSurface surface) {
    return surface == CloudSurface::Ground ? "ground" : "top";
}

int storedDecimals(Unit unit) {
    return unit == Unit::Degrees || unit == Unit::Factor ? 10 : unit == Unit::Bearing ? 6 : 4;
}

std::string formatFigure(const Figure& figure, bool feet) {
    if (const auto* text = std::get_if<std::string>(&figure.value)) return printable(*text);
    if (const auto* holds = std::get_if<bool>(&figure.value)) return *holds ? "yes" : "no";
    if (const auto* three = std::get_if<std::vector<double>>(&figure.value)) {
        return fmt::format("{}, {}, {}", formatNumber(three->at(0), figure.unit, feet),
                           formatNumber(three->at(1), figure.unit, feet),
                           formatNumber(three->at(2), figure.unit == Unit::Degrees ? Unit::Length : figure.unit, feet));
    }
    const auto* number = std::get_if<double>(&figure.value);
    if (number == nullptr) return "";
    const std::string larger = std::isnan(*number) ? "" : inLargerUnit(*number, figure.unit, feet);
    return formatNumber(*number, figure.unit, feet) + (larger.empty() ? "" : " (" + larger + ")");
}

std::string formatBriefly(const Figure& figure, bool feet) {
    const auto* number = std::get_if<double>(&figure.value);
    const std::string larger =
        number != nullptr && !std::isnan(*number) ? inLargerUnit(*number, figure.unit, feet) : "";
    return larger.empty() ? formatFigure(figure, feet) : larger;
}

std::string formatShare(double share) {
    if (share > 1e-9 && share < 0.0005) return "under 0.1%";
    if (share >= 0.9995 && share < 1 - 1e-9) return "over 99.9%";
    return fmt::format("{:.1f}%", 100 * share);
}

std::string sourcesText(std::span<const SourceShare> sources) {
    std::string text;
    for (const auto& [name, share] : sources)
        text += fmt::format("{}{} {}", text.empty() ? "" : "; ", printable(name), formatShare(share));
    return text;
}

std::string answerText(const Answer& answer, bool feet, const MapGrid* placesIn) {
    std::string text;
    for (const Figure& figure : answer.figures) {
        if (const std::string value = formatFigure(figure, feet); !value.empty())
            text += fmt::format("{}: {}\n", figure.label, value);
    }
    // A single point is among the figures already.
    const bool hasEasting = std::ranges::count(answer.figures, "easting", &Figure::key) > 0;
    if (placesIn != nullptr && !hasEasting) {
        text += fmt::format("Points in {}, with Z in {}:\n", placesIn->crs().label(), placesIn->zUnitText());
        for (const geo::Geodetic& place : answer.points)
            text += "  " + gridFields(place, *placesIn, ", ", "no data") + "\n";
    }
    if (!answer.sources.empty()) text += "Sources: " + sourcesText(answer.sources) + "\n";
    for (const std::string& note : answer.notes) text += "Warning: " + printable(note) + "\n";
    return text;
}

std::string answersText(std::span<const NamedAnswer> answers, bool feet) {
    std::string text;
    for (const NamedAnswer& named : answers)
        text += fmt::format("{}Name: {}\n{}", text.empty() ? "" : "\n", printable(named.name),
                            answerText(named.answer, feet));
    return text;
}

std::string listText(std::span<const double> metres, bool feet) {
    std::string text;
    for (const double value : metres)
        text +=
            std::isnan(value) ? "no data\n" : fmt::format("{:.4f}\n", rounded(feet ? value / geo::footM : value, 4));
    return text;
}

std::string csvText(std::string_view text) {
    const std::string clean = printable(text);
    // A spreadsheet runs a field that starts like a formula, even a quoted one.
    std::string field = trimmed(clean).find_first_of("=+-@") == 0 ? "\"'" : "\"";
    for (const char letter : clean) field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
}

std::string profileCsv(std::span<const ProfilePoint> path, bool feet, const MapGrid* placesIn) {
    const double unitM = feet ? geo::footM : 1;
    std::string csv = fmt::format("distance_{0},height_{0},latitude,longitude,source{1}\n", feet ? "ft" : "m",
                                  placesIn != nullptr ? ",easting,northing,z" : "");
    for (const ProfilePoint& point : path) {
        const geo::Geodetic& place = point.place;
        const bool known = !std::isnan(place.heightM);
        csv += fmt::format("{:.3f},{},{:.8f},{:.8f},{}{}\n", point.distanceM / unitM,
                           known ? fmt::format("{:.3f}", place.heightM / unitM) : "", place.latDeg, place.lonDeg,
                           known ? csvText(point.source.empty() ? "terrain" : point.source) : "",
                           placesIn != nullptr ? "," + gridFields(place, *placesIn, ",", "") : "");
    }
    return csv;
}

}  // namespace geodrape::analysis
