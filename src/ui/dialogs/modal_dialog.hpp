#pragma once

#include <optional>

#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// A small modal dialog in the middle of the window, with a row of buttons that also respond to keys.
class ModalDialog {
public:
    explicit ModalDialog(const char* title) : title_(title) {}

    /// Opens the dialog at the next begin().
    void ask() { opening_ = true; }
    /// Call this with every key press before the frame is shown.
    void handleKey(const KeyEvent& key);
    /// If it returns true, show the content and call end().
    bool begin();
    /// Adds a button that closes the dialog, and returns whether it was chosen. `key` is its shortcut: a GLFW key code,
    /// a lower-case letter, or 0 for none.
    bool answer(const char* label, int key, bool enabled = true);
    void end();

private:
    const char* title_;
    bool opening_ = false;
    std::optional<KeyEvent> key_;
    /// Whether answer() has added a button in this frame.
    bool hasAnswers_ = false;
};

}  // namespace geodrape::ui
