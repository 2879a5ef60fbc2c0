#include "ui/tools/measurement_marks.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/answer_text.hpp"
#include "ui/theme.hpp"
#include "ui/tools/ground_sketch.hpp"

namespace geodrape::ui {
namespace {

using Kind = analysis::Measurement::Kind;

constexpr ImU32 selectedMarkColour = IM_COL32(255, 204, 51, 255);
constexpr ImU32 clearSightColour = IM_COL32(70, 220, 120, 255);
constexpr ImU32 blockedSightColour = IM_COL32(255, 80, 70, 255);

/// The rings from corner to corner. Corners with no height are drawn at the mean height of the others.
void showRings(const GroundSketch& sketch, const scene::MeasurementResult& result, ImU32 colour, bool withFirst) {
    const std::vector<geo::Geodetic> first = markedPoints(result);
    double sumM = 0;
    double count = 0;
    for (const geo::Geodetic& corner : first) {
        if (std::isnan(corner.heightM)) continue;
        sumM += corner.heightM;
        ++count;
    }
    const auto show = [&](std::vector<geo::Geodetic> ring) {
        for (geo::Geodetic& corner : ring) corner.heightM = std::isnan(corner.heightM) ? sumM / count : corner.heightM;
        ring.push_back(ring.front());
        sketch.line(ring, colour);
    };
    if (withFirst) show(first);
    std::ranges::for_each(result.asked.moreRings, show);
}

/// Without `followsSurface`, an outline runs straight from corner to corner.
void showLines(const GroundSketch& sketch, const scene::MeasurementResult& result, ImU32 colour, bool followsSurface) {
    const analysis::Answer* answer = result.isPending ? nullptr : result.answer.get();
    if (analysis::hasOutline(result.asked.kind)) {
        // The path over the surface would cut off a corner that has no height.
        const auto lacksHeight = [](const geo::Geodetic& corner) { return std::isnan(corner.heightM); };
        const bool isStraight = answer == nullptr || answer->path.empty() || !followsSurface ||
                                std::ranges::any_of(answer->points, lacksHeight);
        showRings(sketch, result, colour, isStraight);
        if (isStraight) return;
    }
    if (answer == nullptr) return sketch.line(result.asked.points, colour);
    if (result.asked.kind == Kind::Sight) {
        const std::vector<geo::Geodetic>& ends = answer->points;
        if (std::isnan(ends[0].heightM + ends[1].heightM)) return sketch.line(ends, colour);
        if (answer->hit) sketch.line(std::array{*answer->hit, ends[1]}, blockedSightColour);
        sketch.line(std::array{ends[0], answer->hit.value_or(ends[1])}, clearSightColour);
        if (answer->hit) sketch.dot(*answer->hit, blockedSightColour);
        return;
    }
    std::vector<geo::Geodetic> way(answer->path.size());
    std::ranges::transform(answer->path, way.begin(), &analysis::ProfilePoint::place);
    // A gap in a scan is bridged, since the ground may lie far under it.
    std::vector<geo::Geodetic> known = way;
    std::erase_if(known, [](const geo::Geodetic& place) { return std::isnan(place.heightM); });
    sketch.line(known.size() < 2 ? way : known, colour);
}

}  // namespace

std::string headlineOf(const scene::MeasurementResult& result, bool feet) {
    if (!result.answer) return result.isPending ? "…" : "";
    const analysis::Answer& answer = *result.answer;
    const Kind kind = result.asked.kind;
    const auto figure = std::ranges::find(answer.figures, analysis::factsOf(kind).headline, &analysis::Figure::key);
    if (figure == answer.figures.end()) return kind == Kind::Route && !answer.figures.empty() ? "no way" : "no answer";
    const char* verdict = kind != Kind::Sight ? "" : answer.hit ? "hidden, " : "visible, ";
    return verdict + analysis::formatBriefly(*figure, feet);
}

std::vector<geo::Geodetic> markedPoints(const scene::MeasurementResult& result) {
    std::vector<geo::Geodetic> points = result.asked.points;
    if (!result.answer || result.answer->points.size() != points.size()) return points;
    for (size_t i = 0; i < points.size(); ++i) {
        if (std::isnan(points[i].heightM)) points[i].heightM = result.answer->points[i].heightM;
    }
    return points;
}

void showMeasurementMarks(const scene::Scene& scene, const scene::Viewport& viewport,
                          const scene::MeasurementRunner& runner, std::optional<size_t> selected) {
    // A path over the surface has thousands of points, which a frame cannot afford for a whole layer of outlines.
    constexpr size_t mostInFull = 50;
    GroundSketch sketch(scene, viewport);
    std::vector<std::pair<geo::Geodetic, std::string>> labels;
    for (size_t i = 0; i < std::min(scene.measurements.size(), runner.results().size()); ++i) {
        const scene::MeasurementResult& result = runner.results()[i];
        if (!scene.measurements[i].visible || result.asked.points.empty()) continue;
        const ImU32 colour = i == selected ? selectedMarkColour : IM_COL32_WHITE;
        const bool inFull =
            i == selected || !analysis::hasOutline(result.asked.kind) || scene.measurements.size() <= mostInFull;
        showLines(sketch, result, colour, inFull);
        const std::vector<geo::Geodetic> points = markedPoints(result);
        if (inFull && (i == selected || points.size() <= mostInFull)) {
            for (const geo::Geodetic& point : points) sketch.dot(point, colour);
        }
        const std::string& name = scene.measurements[i].name;
        labels.emplace_back(points.back(),
                            (name.empty() ? "" : name + ": ") + headlineOf(result, scene.settings.window.feet));
        if (i == selected) std::swap(labels.front(), labels.back());
    }
    for (const auto& [place, content] : labels) sketch.label(place, content);
}

}  // namespace geodrape::ui
