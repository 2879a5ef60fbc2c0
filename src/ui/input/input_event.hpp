#pragma once

#include <deque>
#include <glm/vec2.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace geodrape::ui {

enum class MouseButton { Left, Right, Middle };

struct CursorEvent {
    /// Empty when the cursor has left the window.
    std::optional<glm::dvec2> pixel;
};

struct ButtonEvent {
    MouseButton button = MouseButton::Left;
    bool down = false;
    double timeS = 0;
};

struct WheelEvent {
    /// Positive away from the user.
    double steps = 0;
};

struct KeyEvent {
    /// GLFW's code, which names the key's position.
    int key = 0;
    /// The letter printed on the key, in lower case; 0 if it is not a letter.
    char letter = 0;
    bool down = false;
    bool control = false;
};

struct TextEvent {
    char32_t character = 0;
};

/// Files were dragged onto the window.
struct DropEvent {
    std::vector<std::string> paths;
};

using InputEvent = std::variant<CursorEvent, ButtonEvent, WheelEvent, KeyEvent, TextEvent, DropEvent>;

/// Takes from the queue the events that one frame can handle. ImGui samples input once a frame, so this stops before an
/// event that would mask an earlier one, such as the release of a click.
std::vector<InputEvent> takeOneFrame(std::deque<InputEvent>& queue);

}  // namespace geodrape::ui
