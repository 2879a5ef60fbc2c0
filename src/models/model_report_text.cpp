#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "models/model_report.hpp"
#include "models/place/base_transform.hpp"
#include "models/report_fields.hpp"

namespace geodrape::models {
namespace {

using Json = nlohmann::ordered_json;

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

}  // namespace

Json modelJson(const ModelReport& report) {
    const Model& model = report.model;
    const ModelFacts& facts = model.facts;
    const bool cloud = facts.kind == ModelKind::Cloud;
    Json json;
    json["name"] = model.request.name;
    json["files"] = model.request.files;
    json["kind"] = cloud ? "cloud" : "mesh";
    json["format"] = facts.format;
    json[cloud ? "points" : "triangles"] = facts.count;
    json["min"] = eastingFirst(model, facts.extent.min);
    json["max"] = eastingFirst(model, facts.extent.max);
    json["mean"] = eastingFirst(model, facts.mean);
    addPlaceKeys(layerCrsOf(model.placement), report.bounds, json);
    json["heights"] = roundedHeights(report.heightsM);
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

std::string modelText(const ModelReport& report) {
    const Model& model = report.model;
    std::string text = printable(model.request.name) + "\n";
    const auto line = [&](std::string_view label, std::string_view value) { text += reportLine(label, value); };
    const auto point = [&](const glm::dvec3& value) {
        return fmt::format("{:.10g}", fmt::join(eastingFirst(model, value), ", "));
    };
    line("Format", model.facts.format);

    line(model.facts.kind == ModelKind::Cloud ? "Cloud" : "Mesh", contentOf(model.facts));
    line("Classes", classesOf(model.facts));
    line("Min", point(model.facts.extent.min));
    line("Max", point(model.facts.extent.max));
    line("Mean", point(model.facts.mean));
    text += placeLines(layerCrsOf(model.placement), report.bounds);
    line("Heights", fmt::format("{:.2f}{}", fmt::join(roundedHeights(report.heightsM), " to "),
                                report.bounds ? " m over the sea" : ""));
    for (const std::string& note : notesOf(model)) line("Note", note);
    for (const std::string& warning : warningsOf(model)) line("Warning", warning);
    return text;
}

}  // namespace geodrape::models
