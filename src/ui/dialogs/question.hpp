#pragma once

#include <optional>

#include "ui/input/input_event.hpp"

namespace geodrape {

/// A small window in the middle of the picture, which takes all input until it is answered.
class Question {
public:
    explicit Question(const char* title) : title_(title) {}

    void ask() { opening_ = true; }
    /// Each key that goes down, before the frame is shown.
    void hear(const KeyEvent& key);
    /// If it returns true, show the content and call end().
    bool begin();
    /// A button of the last row, which also answers to a key: GLFW's code, or a small letter. It closes the window.
    bool answer(const char* label, int key, bool enabled = true);
    void end();

private:
    const char* title_;
    bool opening_ = false;
    std::optional<KeyEvent> key_;
    bool hasAnswers_ = false;
};

}  // namespace geodrape
