#pragma once

#include <deque>
#include <glm/vec2.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace geodrape {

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
    /// What is printed on it, in lower case; 0 for any other key.
    char letter = 0;
    bool down = false;
    bool control = false;
};

struct TextEvent {
    char32_t character = 0;
};

struct DropEvent {
    std::vector<std::string> paths;
};

using InputEvent = std::variant<CursorEvent, ButtonEvent, WheelEvent, KeyEvent, TextEvent, DropEvent>;

/// ImGui sees only the state at each frame. This takes events from the front for as long as none hides an earlier one.
std::vector<InputEvent> takeOneFrame(std::deque<InputEvent>& queue);

}  // namespace geodrape
