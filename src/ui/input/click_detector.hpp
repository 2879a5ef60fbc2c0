#pragma once

#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// Distinguishes a click of the left button from a drag.
class ClickDetector {
public:
    /// `cursor` is empty while the mouse is over a panel. Returns the pixel of the click, if this event completes one.
    std::optional<glm::dvec2> take(const InputEvent& event, const std::optional<glm::dvec2>& cursor,
                                   float displayScale);

private:
    std::optional<glm::dvec2> pressedAt_;
};

}  // namespace geodrape::ui
