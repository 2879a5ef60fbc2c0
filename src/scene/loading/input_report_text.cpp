#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/named_values.hpp"
#include "base/rounding.hpp"
#include "base/text.hpp"
#include "models/report_fields.hpp"
#include "scene/loading/input_report.hpp"

namespace geodrape::scene {
namespace {

using Json = nlohmann::ordered_json;

constexpr auto kindKeys = std::to_array<Named<SourceReport::Kind>>({{SourceReport::Kind::Elevation, "elevation"},
                                                                    {SourceReport::Kind::Map, "map"},
                                                                    {SourceReport::Kind::Vector, "vector"}});
constexpr auto kindLabels = std::to_array<Named<SourceReport::Kind>>({{SourceReport::Kind::Elevation, "Terrain"},
                                                                      {SourceReport::Kind::Map, "Map"},
                                                                      {SourceReport::Kind::Vector, "Vectors"}});

size_t featureCount(const SourceReport& report) {
    size_t total = 0;
    for (const auto& [name, count] : report.layers) total += count;
    return total;
}

Json sourceJson(const SourceReport& report) {
    Json json;
    json["name"] = report.name;
    json["files"] = std::vector{report.location};
    json["kind"] = nameIn(kindKeys, report.kind);
    json["format"] = report.format;
    if (report.size) json["size"] = std::array{report.size->width, report.size->height};
    if (report.zooms) json["zooms"] = *report.zooms;
    if (!report.layers.empty()) json["features"] = featureCount(report);
    for (const auto& [name, count] : report.layers) json["layers"].push_back({{"name", name}, {"features", count}});
    models::addPlaceKeys(report.crs, report.bounds, json);
    if (report.resolutionM) {
        constexpr int decimals = 4;
        json["resolution"] = rounded(*report.resolutionM, decimals);
        json["heights"] = report.heightsM ? Json(models::roundedHeights(*report.heightsM)) : Json();
    }
    json["notes"] = report.notes;
    json["warnings"] = report.warnings;
    return json;
}

std::string contentOf(const SourceReport& report) {
    std::vector<std::string> parts;
    if (report.size) parts.push_back(fmt::format("{} by {} pixels", report.size->width, report.size->height));
    if (report.zooms) parts.push_back(fmt::format("zooms {}", fmt::join(*report.zooms, " to ")));
    if (report.resolutionM) parts.push_back(fmt::format("a resolution of {:.4g} m", *report.resolutionM));
    for (const auto& [name, count] : report.layers)
        parts.push_back(fmt::format("{} feature{} in {}", models::withThousands(count), count == 1 ? "" : "s", name));
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::string sourceText(const SourceReport& report) {
    std::string text = printable(report.name) + "\n" + models::reportLine("Format", report.format);
    text += models::reportLine(nameIn(kindLabels, report.kind), contentOf(report));
    text += models::placeLines(report.crs, report.bounds);
    if (report.heightsM)
        text +=
            models::reportLine("Heights", fmt::format("{:.2f} m over the sea", fmt::join(*report.heightsM, " to ")));
    for (const std::string& note : report.notes) text += models::reportLine("Note", note);
    for (const std::string& warning : report.warnings) text += models::reportLine("Warning", warning);
    return text;
}

}  // namespace

std::string reportText(std::span<const InputReport> reports) {
    std::string text;
    for (const InputReport& report : reports) {
        if (!text.empty()) text += '\n';
        const auto* model = std::get_if<models::ModelReport>(&report);
        text += model != nullptr ? models::modelText(*model) : sourceText(std::get<SourceReport>(report));
    }
    return text;
}

std::string reportJson(std::span<const InputReport> reports) {
    Json all = Json::array();
    for (const InputReport& report : reports) {
        const auto* model = std::get_if<models::ModelReport>(&report);
        all.push_back(model != nullptr ? models::modelJson(*model) : sourceJson(std::get<SourceReport>(report)));
    }
    return (all.size() == 1 ? all.front() : all).dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace geodrape::scene
