#include "ui/gui.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>

#include "ui/theme.hpp"

namespace geodrape::ui {

Gui::Gui() : context_(ImGui::CreateContext(), ImGui::DestroyContext) {
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    // A blinking caret would keep the window drawing.
    io.ConfigInputTextCursorBlink = false;
}

void Gui::beginFrame(const glm::ivec2& sizePx, float scale, std::span<const InputEvent> events) {
    if (scale != scale_) {
        scale_ = scale;
        applyTheme(scale);
        painter_.reloadFonts();
    }
    for (const InputEvent& event : events) feed(event);

    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(sizePx.x), static_cast<float>(sizePx.y)};
    io.DisplayFramebufferScale = {1, 1};
    io.MousePos =
        cursor_ ? ImVec2(static_cast<float>(cursor_->x), static_cast<float>(cursor_->y)) : ImVec2(-FLT_MAX, -FLT_MAX);
    std::ranges::copy(buttons_, io.MouseDown);
    io.KeyCtrl = io.KeysDown[GLFW_KEY_LEFT_CONTROL] || io.KeysDown[GLFW_KEY_RIGHT_CONTROL];
    io.KeyShift = io.KeysDown[GLFW_KEY_LEFT_SHIFT] || io.KeysDown[GLFW_KEY_RIGHT_SHIFT];
    io.KeyAlt = io.KeysDown[GLFW_KEY_LEFT_ALT];
    ImGui::NewFrame();
}

void Gui::feed(const InputEvent& event) {
    ImGuiIO& io = ImGui::GetIO();
    if (const auto* cursor = std::get_if<CursorEvent>(&event)) {
        // A drag goes on outside the window.
        if (cursor->pixel || std::ranges::count(buttons_, true) == 0) cursor_ = cursor->pixel;
    } else if (const auto* button = std::get_if<ButtonEvent>(&event)) {
        buttons_.at(static_cast<size_t>(button->button)) = button->down;
    } else if (const auto* wheel = std::get_if<WheelEvent>(&event)) {
        io.MouseWheel += static_cast<float>(wheel->steps);
    } else if (const auto* key = std::get_if<KeyEvent>(&event)) {
        io.KeysDown[key->key] = key->down;
    } else if (const auto* text = std::get_if<TextEvent>(&event)) {
        io.AddInputCharacter(text->character);
    }
}

bool Gui::isBeingEdited() const {
    return ImGui::IsAnyItemActive();
}

}  // namespace geodrape::ui
