#include "ui/input/flight_controls.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <glm/geometric.hpp>

namespace geodrape::ui {
namespace {

constexpr double doubleClickSeconds = 0.4;
constexpr double doubleClickReachPx = 8;
constexpr double shiftSpeedFactor = 4;

/// Right, up and forward. By the keys' positions, so that they lie together on every layout.
glm::dvec3 thrustOf(int key) {
    switch (key) {
        case GLFW_KEY_W:
        case GLFW_KEY_UP: return {0, 0, 1};
        case GLFW_KEY_S:
        case GLFW_KEY_DOWN: return {0, 0, -1};
        case GLFW_KEY_D:
        case GLFW_KEY_RIGHT: return {1, 0, 0};
        case GLFW_KEY_A:
        case GLFW_KEY_LEFT: return {-1, 0, 0};
        case GLFW_KEY_E: return {0, 1, 0};
        case GLFW_KEY_Q: return {0, -1, 0};
        default: return {0, 0, 0};
    }
}

bool isShift(int key) {
    return key == GLFW_KEY_LEFT_SHIFT || key == GLFW_KEY_RIGHT_SHIFT;
}

}  // namespace

bool FlightControls::handle(const InputEvent& event, bool mouseIsFree, bool keyboardIsFree) {
    if (const auto* key = std::get_if<KeyEvent>(&event)) return handleKey(*key, keyboardIsFree);
    if (const auto* moved = std::get_if<CursorEvent>(&event)) {
        if (moved->pixel || !held_) cursor_ = moved->pixel;
        if (held_) navigator_.moveCursor(*cursor_);
    } else if (const auto* button = std::get_if<ButtonEvent>(&event)) {
        if (button->down && mouseIsFree && cursor_ && !held_) press(*button, *cursor_);
        if (!button->down && held_ == button->button) {
            navigator_.endGesture();
            held_.reset();
        }
    } else if (const auto* wheel = std::get_if<WheelEvent>(&event); wheel != nullptr && mouseIsFree && cursor_) {
        navigator_.zoom(*cursor_, wheel->steps);
    }
    return false;
}

void FlightControls::press(const ButtonEvent& event, const glm::dvec2& pixel) {
    const bool isLeft = event.button == MouseButton::Left;
    if (isLeft && lastClick_ && event.timeS - lastClick_->timeS < doubleClickSeconds &&
        glm::distance(pixel, lastClickPixel_) < doubleClickReachPx) {
        lastClick_.reset();
        navigator_.flyTowards(pixel);
        return;
    }
    held_ = event.button;
    lastClick_ = isLeft ? std::optional(event) : std::nullopt;
    lastClickPixel_ = pixel;
    // Shift stands in for the right button on a touchpad.
    if (isLeft && !shiftIsDown()) {
        navigator_.beginDrag(pixel);
    } else {
        navigator_.beginOrbit(pixel);
    }
}

bool FlightControls::handleKey(const KeyEvent& event, bool keyboardIsFree) {
    const bool flies = thrustOf(event.key) != glm::dvec3(0) && keyboardIsFree && !event.control;
    if (!event.down) {
        keysDown_.erase(event.key);
    } else if (flies || isShift(event.key)) {
        keysDown_.insert(event.key);
    }
    glm::dvec3 thrust(0);
    for (const int key : keysDown_) thrust += thrustOf(key);
    navigator_.setThrust(glm::clamp(thrust, -1.0, 1.0) * (shiftIsDown() ? shiftSpeedFactor : 1));
    return flies;
}

bool FlightControls::shiftIsDown() const {
    return keysDown_.contains(GLFW_KEY_LEFT_SHIFT) || keysDown_.contains(GLFW_KEY_RIGHT_SHIFT);
}

}  // namespace geodrape::ui
