#pragma once

#include <set>

#include "scene/camera/navigator.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// Binds the mouse and the movement keys to a Navigator.
class FlightControls {
public:
    explicit FlightControls(scene::Navigator& navigator) : navigator_(navigator) {}

    /// Presses are ignored while the panels capture the mouse or the keyboard, but a release always counts. Returns
    /// whether the event was one of the movement keys.
    bool handle(const InputEvent& event, bool mouseIsFree, bool keyboardIsFree);
    const std::optional<glm::dvec2>& cursor() const { return cursor_; }
    bool shiftIsDown() const;

private:
    void press(const ButtonEvent& event, const glm::dvec2& pixel);
    bool handleKey(const KeyEvent& event, bool keyboardIsFree);

    scene::Navigator& navigator_;
    std::optional<glm::dvec2> cursor_;
    std::optional<MouseButton> held_;
    std::set<int> keysDown_;
    std::optional<ButtonEvent> lastClick_;
    glm::dvec2 lastClickPixel_{0};
};

}  // namespace geodrape::ui
