#include "ui/dialogs/modal_dialog.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <utility>

#include "ui/theme.hpp"

namespace geodrape::ui {

void ModalDialog::handleKey(const KeyEvent& key) {
    if (key.control) return;
    key_ = key;
    if (key.key == GLFW_KEY_KP_ENTER) key_->key = GLFW_KEY_ENTER;
}

bool ModalDialog::begin() {
    if (std::exchange(opening_, false)) {
        ImGui::OpenPopup(title_);
        // The key that brought it up is no answer.
        key_.reset();
    }
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y * 0.4F}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(em(28), screen.x), 0});
    hasAnswers_ = false;
    if (ImGui::BeginPopupModal(title_, nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) return true;
    key_.reset();
    return false;
}

bool ModalDialog::answer(const char* label, int key, bool enabled) {
    if (std::exchange(hasAnswers_, true)) {
        ImGui::SameLine();
    } else {
        ImGui::Spacing();
    }
    ImGui::BeginDisabled(!enabled);
    const bool clicked = ImGui::Button(label, {em(7), 0});
    ImGui::EndDisabled();
    const bool pressed = enabled && key_ && key != 0 && (key_->key == key || key_->letter == key);
    if (clicked || pressed) ImGui::CloseCurrentPopup();
    return clicked || pressed;
}

void ModalDialog::end() {
    key_.reset();
    ImGui::EndPopup();
}

}  // namespace geodrape::ui
