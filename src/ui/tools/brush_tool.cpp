#include "ui/tools/brush_tool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "analysis/site_plan.hpp"
#include "geo/geodesic.hpp"
#include "ui/number_text.hpp"
#include "ui/tools/ground_sketch.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

void BrushTool::setActive(bool active) {
    active_ = active;
    stroke_.reset();
    if (!active || std::exchange(isSized_, true)) return;
    const geo::View view = viewport_.view(scene_);
    const double pixelM = glm::distance(view.eye(), geo::toEcef(viewport_.viewedGround(scene_))) / view.focalPx();
    brush_.radiusM = std::clamp(roundedUp(view.sizePx().y * pixelM / 20), radiusRange.least, radiusRange.most);
    brush_.amountM = brush_.radiusM / 10;
}

void BrushTool::resize(double factor) {
    brush_.radiusM = std::clamp(brush_.radiusM * factor, radiusRange.least, radiusRange.most);
}

void BrushTool::dragTo(const geo::Geodetic& place) {
    if (brush_.tool == analysis::Brush::Tool::Grade) {
        stroke_->at = place;
        return;
    }
    // Past this, the cursor has slipped over a ridge, and the ground between was not meant.
    constexpr double mostSteps = 24;
    const double steps = std::floor(geo::geodesicM(stroke_->at, place) / (brush_.radiusM / 3));
    if (steps < 1) return;
    const std::vector<geo::Geodetic> way =
        geo::alongGeodesic(stroke_->at, place, steps > mostSteps ? 1 : static_cast<size_t>(steps));
    for (const geo::Geodetic& at : std::span(way).subspan(1)) {
        stroke_->at = at;
        editor_.add(*stroke_);
    }
}

bool BrushTool::handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor) {
    if (!active_) return false;
    if (const auto* moved = std::get_if<CursorEvent>(&event); moved != nullptr && moved->pixel && stroke_) {
        if (const auto place = placeAt(scene_, pick_, *moved->pixel)) dragTo(*place);
    }
    const auto* button = std::get_if<ButtonEvent>(&event);
    if (button == nullptr || button->button != MouseButton::Left) return false;
    const bool grades = brush_.tool == analysis::Brush::Tool::Grade;
    if (stroke_ && grades && stroke_->at != stroke_->start) editor_.add(*stroke_);
    stroke_.reset();
    const auto place = button->down && cursor ? placeAt(scene_, pick_, *cursor) : std::nullopt;
    if (!place) return false;
    stroke_ = {brush_, *place, *place};
    editor_.beginStroke();
    if (!grades) editor_.add(*stroke_);
    return true;
}

void BrushTool::showOutline(const std::optional<glm::dvec2>& cursor) const {
    const auto place = active_ && cursor ? placeAt(scene_, pick_, *cursor) : std::nullopt;
    if (!place) return;
    GroundSketch sketch(scene_, viewport_);
    const analysis::SitePlan plan(*place);
    std::array<geo::Geodetic, 65> ring;
    for (size_t i = 0; i < ring.size(); ++i) {
        const double angle = geo::toRadians(360.0 * static_cast<double>(i) / (ring.size() - 1));
        ring[i] = plan.toPlace(glm::dvec2(std::cos(angle), std::sin(angle)) * brush_.radiusM);
        ring[i].heightM = NAN;
    }
    sketch.line(ring, IM_COL32_WHITE);
    if (!stroke_ || brush_.tool != analysis::Brush::Tool::Grade) return;
    sketch.line(std::array{stroke_->start, stroke_->at}, IM_COL32_WHITE);
    const double lengthM = std::max(geo::geodesicM(stroke_->start, stroke_->at), 1e-9);
    sketch.label(stroke_->at, fmt::format("{}, {:+.1f}%", formatLength(lengthM, scene_.settings.window.feet),
                                          100 * (stroke_->at.heightM - stroke_->start.heightM) / lengthM));
}

}  // namespace geodrape::ui
