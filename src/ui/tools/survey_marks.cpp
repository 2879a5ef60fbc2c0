#include "ui/tools/survey_marks.hpp"

#include <algorithm>

#include "analysis/answer_text.hpp"
#include "ui/theme.hpp"
#include "ui/tools/ground_sketch.hpp"

namespace geodrape {
namespace {

using Kind = Measurement::Kind;

constexpr ImU32 selectedInk = IM_COL32(255, 204, 51, 255);
constexpr ImU32 clearInk = IM_COL32(70, 220, 120, 255);
constexpr ImU32 blockedInk = IM_COL32(255, 80, 70, 255);

std::string_view headlineKey(Kind kind) {
    switch (kind) {
        case Kind::Point: return "height";
        case Kind::Area: return "area";
        case Kind::Volume: return "net";
        case Kind::Viewshed: return "seen_area";
        default: return "length";
    }
}

void showLines(const GroundSketch& sketch, const Finding& finding, ImU32 ink) {
    const Answer* answer = finding.isDue ? nullptr : finding.answer.get();
    if (answer == nullptr) return sketch.line(finding.asked.points, ink);
    if (finding.asked.kind == Kind::Sight) {
        const std::vector<Geodetic>& ends = answer->points;
        if (std::isnan(ends[0].heightM + ends[1].heightM)) return sketch.line(ends, ink);
        if (answer->hit) sketch.line(std::array{*answer->hit, ends[1]}, blockedInk);
        sketch.line(std::array{ends[0], answer->hit.value_or(ends[1])}, clearInk);
        if (answer->hit) sketch.dot(*answer->hit, blockedInk);
        return;
    }
    std::vector<Geodetic> way(answer->path.size());
    std::ranges::transform(answer->path, way.begin(), &ProfilePoint::place);
    // A gap in a scan is bridged, since the ground may lie far under it.
    std::vector<Geodetic> known = way;
    std::erase_if(known, [](const Geodetic& place) { return std::isnan(place.heightM); });
    sketch.line(known.size() < 2 ? way : known, ink);
}

}  // namespace

std::string headlineOf(const Finding& finding, bool feet) {
    if (!finding.answer) return finding.isDue ? "…" : "";
    const Answer& answer = *finding.answer;
    const Kind kind = finding.asked.kind;
    const auto figure = std::ranges::find(answer.figures, headlineKey(kind), &Figure::key);
    if (figure == answer.figures.end()) return kind == Kind::Route && !answer.figures.empty() ? "no way" : "no answer";
    const char* verdict = kind != Kind::Sight ? "" : answer.hit ? "hidden, " : "visible, ";
    return verdict + formatFigure(*figure, feet);
}

void showSurveyMarks(const Scene& scene, const Surveyor& surveyor, std::optional<size_t> selected) {
    const GroundSketch sketch(scene);
    for (size_t i = 0; i < std::min(scene.surveys.size(), surveyor.findings().size()); ++i) {
        const Finding& finding = surveyor.findings()[i];
        if (!scene.surveys[i].visible || finding.asked.points.empty()) continue;
        const ImU32 ink = i == selected ? selectedInk : IM_COL32_WHITE;
        showLines(sketch, finding, ink);
        for (const Geodetic& point : finding.asked.points) sketch.dot(point, ink);
        sketch.label(finding.asked.points.back(), headlineOf(finding, scene.settings.window.feet));
    }
}

}  // namespace geodrape
