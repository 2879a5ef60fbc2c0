#include "ui/input/click_detector.hpp"

#include <glm/geometric.hpp>
#include <utility>

namespace geodrape::ui {

std::optional<glm::dvec2> ClickDetector::take(const InputEvent& event, const std::optional<glm::dvec2>& cursor,
                                              float displayScale) {
    constexpr double reachPx = 4;
    if (pressedAt_ && (!cursor || glm::distance(*cursor, *pressedAt_) > reachPx * displayScale)) pressedAt_.reset();
    const auto* button = std::get_if<ButtonEvent>(&event);
    if (button == nullptr || button->button != MouseButton::Left) return std::nullopt;
    if (!button->down) return std::exchange(pressedAt_, std::nullopt);
    pressedAt_ = cursor;
    return std::nullopt;
}

}  // namespace geodrape::ui
