#pragma once

#include <array>
#include <memory>
#include <span>

#include "render/imgui_painter.hpp"
#include "ui/input/input_event.hpp"

struct ImGuiContext;

namespace geodrape::ui {

/// The ImGui context, with our font and theme. It needs a current OpenGL context, but no window.
class Gui {
public:
    Gui();

    void beginFrame(const glm::ivec2& sizePx, float scale, std::span<const InputEvent> events = {});
    /// Ends the frame and draws it into the bound target.
    void paint() const { painter_.paint(); }
    /// Whether the user is dragging a slider or typing in a field.
    bool isBeingEdited() const;

private:
    void feed(const InputEvent& event);

    std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> context_;
    render::ImGuiPainter painter_;
    float scale_ = 0;
    std::optional<glm::dvec2> cursor_;
    std::array<bool, 3> buttons_{};
};

}  // namespace geodrape::ui
