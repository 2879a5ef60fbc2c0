#include "render/imgui_painter.hpp"

#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include "base/error.hpp"

namespace geodrape::render {

ImGuiPainter::ImGuiPainter() {
    if (!ImGui_ImplOpenGL3_Init("#version 450 core")) throw InputError("libGL.so.1 was not found; install libgl1");
    ImGui_ImplOpenGL3_CreateDeviceObjects();
}

ImGuiPainter::~ImGuiPainter() {
    ImGui_ImplOpenGL3_Shutdown();
}

void ImGuiPainter::reloadFonts() const {
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
}

void ImGuiPainter::paint() const {
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

}  // namespace geodrape::render
