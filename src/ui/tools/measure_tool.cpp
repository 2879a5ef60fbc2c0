#include "ui/tools/measure_tool.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "ui/number_text.hpp"
#include "ui/tools/ground_sketch.hpp"
#include "ui/tools/measurement_marks.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr double gripPx = 9;

/// A default viewshed radius: about a third to a half of the picture's height at that place.
double radiusToSuitM(const scene::Scene& scene, const scene::Viewport& viewport, const geo::Geodetic& place) {
    const geo::View view = viewport.view(scene);
    const double metres = glm::distance(view.eye(), geo::toEcef(place)) * view.sizePx().y / view.focalPx() / 3;
    return std::clamp(roundedUp(metres), 10.0, 50e3);
}

}  // namespace

std::optional<size_t> MeasureTool::selected() const {
    return selected_ < scene_.measurements.size() ? std::optional(selected_) : std::nullopt;
}

void MeasureTool::setKind(std::optional<Kind> kind) {
    finish();
    kind_ = kind;
}

void MeasureTool::select(std::optional<size_t> index) {
    finish();
    selected_ = index.value_or(SIZE_MAX);
}

void MeasureTool::remove(size_t index) {
    scene_.measurements.erase(scene_.measurements.begin() + static_cast<ptrdiff_t>(index));
    drawing_ &= index != selected_;
    if (index <= selected_) selected_ = index == selected_ ? SIZE_MAX : selected_ - 1;
}

void MeasureTool::finish() {
    if (isDrawing() && current().points.size() < analysis::factsOf(current().kind).fewestPoints) remove(selected_);
    drawing_ = false;
}

void MeasureTool::takeBackPoint() {
    if (!isDrawing()) return;
    current().points.pop_back();
    if (current().points.empty()) finish();
}

analysis::Measurement MeasureTool::nextOf(Kind kind) const {
    analysis::Measurement next{.kind = kind};
    for (const scene::MeasurementItem& earlier : scene_.measurements) {
        if (earlier.measurement.kind != kind) continue;
        next.eyeM = earlier.measurement.eyeM;
        next.targetM = earlier.measurement.targetM;
        next.maxSlopeDeg = earlier.measurement.maxSlopeDeg;
        next.surface = earlier.measurement.surface;
    }
    return next;
}

void MeasureTool::click(const glm::dvec2& pixel) {
    if (const std::optional<geo::Geodetic> place = placeAt(scene_, pick_, pixel)) add(*place);
}

void MeasureTool::add(const geo::Geodetic& place) {
    if (!kind_) return;
    if (!isDrawing()) {
        analysis::Measurement next = nextOf(*kind_);
        const double heightM = std::isnan(place.heightM) ? viewport_.groundM(scene_, place) : place.heightM;
        next.radiusM = radiusToSuitM(scene_, viewport_, {place.latDeg, place.lonDeg, heightM});
        selected_ = scene_.measurements.size();
        scene_.measurements.push_back({next});
    }
    current().points.push_back(place);
    drawing_ = current().points.size() < analysis::factsOf(*kind_).mostPoints;
}

bool MeasureTool::grip(const glm::dvec2& pixel) {
    if (!selected() || !scene_.measurements[selected_].visible) return false;
    const GroundSketch sketch(scene_, viewport_);
    const std::vector<scene::MeasurementResult>& results = runner_.results();
    const bool isKnown = selected_ < results.size() && results[selected_].asked == current();
    const std::vector<geo::Geodetic> points = isKnown ? markedPoints(results[selected_]) : current().points;
    for (size_t i = 0; i < points.size(); ++i) {
        const auto at = sketch.pixelOf(points[i]);
        if (at && glm::distance(*at, pixel) < gripPx * viewport_.displayScale) grippedPoint_ = i;
    }
    grippedAt_ = pixel;
    return grippedPoint_.has_value();
}

bool MeasureTool::handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor) {
    if (!selected() || grippedPoint_ >= current().points.size()) grippedPoint_.reset();
    if (const auto* moved = std::get_if<CursorEvent>(&event); moved != nullptr && moved->pixel && grippedPoint_) {
        if (grippedAt_ && glm::distance(*grippedAt_, *moved->pixel) < 3 * viewport_.displayScale) return false;
        grippedAt_.reset();
        if (const auto place = placeAt(scene_, pick_, *moved->pixel)) current().points[*grippedPoint_] = *place;
    }
    const auto* button = std::get_if<ButtonEvent>(&event);
    if (button == nullptr || button->button != MouseButton::Left) return false;
    if (button->down) return cursor && grip(*cursor);
    // A click on an existing point ends the line. The second click of a double-click is one.
    if (std::exchange(grippedPoint_, std::nullopt) && grippedAt_) finish();
    return false;
}

}  // namespace geodrape::ui
