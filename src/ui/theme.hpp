#pragma once

#include <imgui.h>

namespace geodrape::ui {

namespace colours {
constexpr ImU32 accent = IM_COL32(86, 164, 255, 255);
constexpr ImU32 good = IM_COL32(96, 200, 140, 255);
constexpr ImU32 warning = IM_COL32(250, 196, 90, 255);
constexpr ImU32 error = IM_COL32(255, 128, 116, 255);
constexpr ImU32 muted = IM_COL32(156, 164, 178, 255);
/// The background of input fields and plots.
constexpr ImU32 inset = IM_COL32(43, 47, 56, 255);
}  // namespace colours

/// Sets the current context's font, sizes and colours for a display's scale.
void applyTheme(float scale);

/// Converts a length in font heights to pixels, so that it follows the display's scale.
inline float em(float lines) {
    return lines * ImGui::GetFontSize();
}

}  // namespace geodrape::ui
