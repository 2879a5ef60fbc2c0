#pragma once

#include "ui/input/input_event.hpp"

namespace geodrape {

/// Tells a click of the left button from a drag.
class ClickDetector {
public:
    /// `cursor` is empty while the panels have the mouse. Returns the pixel of a click that this event ends.
    std::optional<glm::dvec2> take(const InputEvent& event, const std::optional<glm::dvec2>& cursor,
                                   float displayScale);

private:
    std::optional<glm::dvec2> pressedAt_;
};

}  // namespace geodrape
