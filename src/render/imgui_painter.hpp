#pragma once

namespace geodrape::render {

/// Draws the current ImGui context with OpenGL. The ImGui and OpenGL contexts must outlive it.
class ImGuiPainter {
public:
    ImGuiPainter();
    ~ImGuiPainter();
    ImGuiPainter(const ImGuiPainter&) = delete;
    ImGuiPainter& operator=(const ImGuiPainter&) = delete;

    /// Call this after the fonts have changed.
    void reloadFonts() const;
    /// Ends ImGui's frame and draws it into the bound target.
    void paint() const;
};

}  // namespace geodrape::render
