#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/rounding.hpp"
#include "base/text.hpp"
#include "models/model_report.hpp"

namespace geodrape {
namespace {

using Json = nlohmann::ordered_json;

/// A millimetre, which is as well as points are placed.
constexpr int degreeDecimals = 8;
constexpr int metreDecimals = 3;

std::array<double, 4> boundsOf(const GeoBox& box) {
    std::array edges{box.westDeg, box.southDeg, box.eastDeg, box.northDeg};
    for (double& edge : edges) edge = rounded(edge, degreeDecimals);
    return edges;
}

std::array<double, 2> heightsOf(const ModelReport& report) {
    return {rounded(report.heightsM[0], metreDecimals), rounded(report.heightsM[1], metreDecimals)};
}

std::array<double, 3> eastingFirst(const Model& model, const glm::dvec3& point) {
    const bool swap = model.placement.northingFirst && model.placement.up == UpAxis::Z;
    return {swap ? point.y : point.x, swap ? point.x : point.y, point.z};
}

std::vector<std::string> warningsOf(const Model& model) {
    std::vector<std::string> all = model.facts.warnings;
    all.insert(all.end(), model.placement.warnings.begin(), model.placement.warnings.end());
    return all;
}

std::vector<std::string> notesOf(const Model& model) {
    std::vector<std::string> all = model.placement.notes;
    if (model.facts.estimated) {
        all.emplace_back(
            "Only the top of the octree was read: the count, min, max, bounds and heights follow the header, and the "
            "mean and the counts by class are estimates. A local copy is measured over every point.");
    }
    return all;
}

Json toJson(const ModelReport& report) {
    const Model& model = report.model;
    const ModelFacts& facts = model.facts;
    const bool cloud = facts.kind == ModelKind::Cloud;
    const auto textOrNull = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    Json json;
    json["name"] = model.request.name;
    json["files"] = model.request.files;
    json["kind"] = cloud ? "cloud" : "mesh";
    json["format"] = facts.format;
    json[cloud ? "points" : "triangles"] = facts.count;
    json["min"] = eastingFirst(model, facts.extent.min);
    json["max"] = eastingFirst(model, facts.extent.max);
    json["mean"] = eastingFirst(model, facts.mean);
    json["crs"] = textOrNull(model.placement.crs);
    json["crs_name"] = textOrNull(model.placement.crsName);
    json["bounds"] = report.bounds ? Json(boundsOf(*report.bounds)) : Json();
    json["heights"] = heightsOf(report);
    json["colour"] = facts.hasColour;
    if (cloud) {
        json["intensity"] = facts.hasIntensity;
        json["classes"] = Json::object();
        for (size_t code = 0; code < facts.classCounts.size(); ++code) {
            if (facts.classCounts[code] > 0) json["classes"][std::to_string(code)] = facts.classCounts[code];
        }
        json["withheld"] = facts.withheldCount;
        json["estimated"] = facts.estimated;
    }
    json["notes"] = notesOf(model);
    json["warnings"] = warningsOf(model);
    return json;
}

std::string withThousands(uint64_t number) {
    std::string digits = std::to_string(number);
    for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
    return digits;
}

std::string contentOf(const ModelFacts& facts) {
    const bool cloud = facts.kind == ModelKind::Cloud;
    std::string text =
        fmt::format("{} {}{}", withThousands(facts.count), cloud ? "point" : "triangle", facts.count == 1 ? "" : "s");
    if (facts.hasColour) text += ", with colour";
    if (facts.hasIntensity) text += facts.hasColour ? " and intensity" : ", with intensity";
    if (facts.withheldCount > 0) text += fmt::format("; {} withheld", withThousands(facts.withheldCount));
    return text;
}

std::string classesOf(const ModelFacts& facts) {
    std::vector<std::string> parts;
    for (size_t code = 0; code < facts.classCounts.size(); ++code) {
        if (facts.classCounts[code] > 0)
            parts.push_back(fmt::format("{}: {}", code, withThousands(facts.classCounts[code])));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::string toText(const ModelReport& report) {
    const Model& model = report.model;
    const Placement& placement = model.placement;
    std::string text = printable(model.request.name) + "\n";
    const auto line = [&](std::string_view label, std::string_view value) {
        if (!value.empty()) text += fmt::format("  {:<9}{}\n", label, printable(value));
    };
    const auto point = [&](const glm::dvec3& value) {
        return fmt::format("{:.10g}", fmt::join(eastingFirst(model, value), ", "));
    };
    line("Format", model.facts.format);

    line(model.facts.kind == ModelKind::Cloud ? "Cloud" : "Mesh", contentOf(model.facts));
    line("Classes", classesOf(model.facts));
    line("Min", point(model.facts.extent.min));
    line("Max", point(model.facts.extent.max));
    line("Mean", point(model.facts.mean));
    line("CRS", placement.crs == placement.crsName ? placement.crs : placement.crs + ", " + placement.crsName);
    line("Bounds", report.bounds
                       ? fmt::format("{:.7f} (west, south, east, north)", fmt::join(boundsOf(*report.bounds), ","))
                       : "no known place");
    line("Heights",
         fmt::format("{:.2f}{}", fmt::join(heightsOf(report), " to "), report.bounds ? " m over the sea" : ""));
    for (const std::string& note : notesOf(model)) line("Note", note);
    for (const std::string& warning : warningsOf(model)) line("Warning", warning);
    return text;
}

}  // namespace

std::string reportText(std::span<const ModelReport> reports) {
    std::string text;
    for (const ModelReport& report : reports) {
        if (!text.empty()) text += '\n';
        text += toText(report);
    }
    return text;
}

std::string reportJson(std::span<const ModelReport> reports) {
    Json all = Json::array();
    for (const ModelReport& report : reports) all.push_back(toJson(report));
    return (all.size() == 1 ? all.front() : all).dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace geodrape
