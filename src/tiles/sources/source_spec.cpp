#include "tiles/sources/source_spec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"
#include "geo/mercator.hpp"
#include "net/url.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t noPosition = std::string_view::npos;

struct Setting {
    std::string name;
    std::string value;
};

Setting toSetting(std::string_view text) {
    const size_t equals = text.find('=');
    return {lowerCase(trimmed(text.substr(0, equals))),
            std::string(equals == noPosition ? "" : text.substr(equals + 1))};
}

bool isKnown(const Setting& setting) {
    static constexpr auto names =
        std::to_array<std::string_view>({"blend", "credit", "crs", "encoding", "heights", "hide", "light", "maxzoom",
                                         "minzoom", "opacity", "positive", "resolution", "scheme", "style", "unit"});
    return std::ranges::find(names, setting.name) != names.end();
}

/// A credit or a CRS may hold commas: it runs up to the next setting.
std::vector<Setting> splitSettings(std::string_view text) {
    std::vector<Setting> settings;
    for (const std::string_view part : split(text, ',')) {
        Setting setting = toSetting(part);
        const bool isOpen = !settings.empty() && (settings.back().name == "credit" || settings.back().name == "crs");
        if (isOpen && !isKnown(setting)) {
            settings.back().value.append(",").append(part);
        } else if (!trimmed(part).empty()) {
            settings.push_back(std::move(setting));
        }
    }
    return settings;
}

[[noreturn]] void refuse(const Setting& setting, std::string_view expected) {
    throw UsageError(
        fmt::format("the setting {} takes {}, not '{}'", setting.name, expected, printable(setting.value)));
}

int toZoom(const Setting& setting) {
    const double zoom = parseNumber(setting.value).value_or(-1);
    if (zoom < 0 || zoom > geo::finestZoom || zoom != std::floor(zoom)) {
        refuse(setting, fmt::format("a whole number from 0 to {}", geo::finestZoom));
    }
    return static_cast<int>(zoom);
}

std::string toChoice(const Setting& setting, std::string_view one, std::string_view other) {
    std::string choice = lowerCase(trimmed(setting.value));
    if (choice != one && choice != other) refuse(setting, fmt::format("{} or {}", one, other));
    return choice;
}

void apply(const Setting& setting, SourceSpec& spec) {
    if (setting.name == "minzoom") {
        spec.minZoom = toZoom(setting);
    } else if (setting.name == "maxzoom") {
        spec.maxZoom = toZoom(setting);
    } else if (setting.name == "opacity") {
        const double opacity = parseNumber(setting.value).value_or(-1);
        if (opacity < 0 || opacity > 1) refuse(setting, "a number from 0 to 1");
        spec.opacity = static_cast<float>(opacity);
    } else if (setting.name == "scheme") {
        spec.rowsFromSouth = toChoice(setting, "xyz", "tms") == "tms";
    } else if (setting.name == "encoding") {
        spec.encoding = toChoice(setting, "terrarium", "mapbox");
    } else if (setting.name == "blend") {
        spec.adds = toChoice(setting, "replace", "add") == "add";
    } else if (setting.name == "heights") {
        spec.overEllipsoid = toChoice(setting, "sea", "ellipsoid") == "ellipsoid";
    } else if (setting.name == "positive") {
        spec.positiveDown = toChoice(setting, "up", "down") == "down";
    } else if (setting.name == "unit") {
        spec.unitM = geo::lengthUnitM(setting.value);
        if (!spec.unitM) refuse(setting, "m, ft or us-ft");
    } else if (setting.name == "resolution") {
        spec.resolutionM = parseNumber(setting.value).value_or(0);
        if (*spec.resolutionM <= 0) refuse(setting, "a length in metres");
    } else if (setting.name == "style") {
        spec.style = trimmed(setting.value);
    } else if (setting.name == "light") {
        spec.byNight = toChoice(setting, "day", "night") == "night";
    } else if (setting.name == "hide") {
        for (const std::string_view part : split(setting.value, '+')) {
            const std::string& name = spec.hidden.emplace_back(lowerCase(trimmed(part)));
            if (name != "areas" && name != "lines" && name != "labels" && name != "buildings")
                refuse(setting, "areas, lines, labels or buildings, joined by +");
        }
    } else if (setting.name == "crs") {
        spec.crs = trimmed(setting.value);
    } else if (setting.name == "credit") {
        spec.credit = printable(trimmed(setting.value));
    } else {
        throw UsageError(
            fmt::format("'{}' is not a setting; there are minzoom, maxzoom, opacity, scheme, credit, crs, encoding, "
                        "blend, unit, heights, positive, resolution, style, light and hide",
                        printable(setting.name)));
    }
}

}  // namespace

std::string_view locationOf(std::string_view source) {
    if (net::isUrl(source)) return source.substr(0, source.find('#'));
    const auto exists = [](std::string_view path) {
        std::error_code ignored;
        return std::filesystem::exists(path, ignored);
    };
    if (exists(source)) return source;
    size_t chosen = noPosition;
    const size_t firstField = source.find('{');
    for (size_t mark = source.find('#', firstField == noPosition ? 0 : firstField); mark != noPosition;
         mark = source.find('#', mark + 1)) {
        const std::string_view next = source.substr(mark + 1, source.find_first_of("/#", mark + 1) - mark - 1);
        const bool readsAsSetting = next.find('=') != noPosition;
        if (readsAsSetting && (chosen == noPosition || exists(source.substr(0, mark)))) chosen = mark;
    }
    return source.substr(0, chosen);
}

SourceSpec parseSource(std::string_view source) {
    SourceSpec spec{.location = std::string(locationOf(source))};
    if (spec.location.empty()) throw UsageError("a source has no name");
    for (const Setting& setting : splitSettings(source.substr(std::min(source.size(), spec.location.size() + 1)))) {
        apply(setting, spec);
    }
    if (spec.minZoom && spec.maxZoom && *spec.minZoom > *spec.maxZoom) {
        throw UsageError("the setting minzoom is greater than maxzoom");
    }
    return spec;
}

}  // namespace geodrape::tiles
