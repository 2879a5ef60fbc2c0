#include "ui/input/input_event.hpp"

#include <set>

namespace geodrape::ui {

std::vector<InputEvent> takeOneFrame(std::deque<InputEvent>& queue) {
    std::vector<InputEvent> events;
    std::set<int> changedKeys;
    bool cursorUsed = false;
    bool typed = false;
    bool commanded = false;
    for (; !queue.empty(); queue.pop_front()) {
        const InputEvent& next = queue.front();
        if (std::holds_alternative<CursorEvent>(next)) {
            if (cursorUsed) break;
        } else if (std::holds_alternative<ButtonEvent>(next)) {
            // A widget must be hovered for a frame before it takes a click.
            if (!events.empty()) break;
            cursorUsed = commanded = true;
        } else if (std::holds_alternative<WheelEvent>(next)) {
            cursorUsed = true;
        } else if (const auto* key = std::get_if<KeyEvent>(&next)) {
            // Keys that type need no state, but Enter, Backspace or a shortcut must keep its turn among the text.
            constexpr int firstFunctionKey = 256;
            const bool types = key->key < firstFunctionKey && !key->control;
            if (!types && (typed || commanded || !changedKeys.insert(key->key).second)) break;
            commanded |= !types && key->down;
        } else if (std::holds_alternative<TextEvent>(next)) {
            if (commanded) break;
            typed = true;
        }
        events.push_back(next);
    }
    return events;
}

}  // namespace geodrape::ui
