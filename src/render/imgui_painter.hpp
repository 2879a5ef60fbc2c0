#pragma once

namespace geodrape {

/// Draws the current ImGui context with OpenGL. Both contexts outlive it.
class ImGuiPainter {
public:
    ImGuiPainter();
    ~ImGuiPainter();
    ImGuiPainter(const ImGuiPainter&) = delete;
    ImGuiPainter& operator=(const ImGuiPainter&) = delete;

    /// After the fonts have changed.
    void reloadFonts() const;
    /// Ends ImGui's frame and draws it into the bound target.
    void paint() const;
};

}  // namespace geodrape
