#include "ui/theme.hpp"

#include <array>
#include <cmath>

#include "base/assets.hpp"

namespace geodrape::ui {
namespace {

void loadFont(float scale) {
    // Latin, Greek and Cyrillic, and punctuation.
    static constexpr std::array<ImWchar, 9> ranges{0x20, 0x17F, 0x370, 0x4FF, 0x2010, 0x2027, 0x2212, 0x2212, 0};
    const std::string_view font = findAsset("font.ttf").value();
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = scale < 1.5F ? 2 : 1;
    config.RasterizerMultiply = 1.1F;
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    fonts.Clear();
    // ImGui only reads the font, though it asks for it without const.
    fonts.AddFontFromMemoryTTF(const_cast<char*>(font.data()), static_cast<int>(font.size()), std::round(16 * scale),
                               &config, ranges.data());
}

void setColours(ImGuiStyle& style) {
    const auto set = [&](ImU32 colour, std::initializer_list<ImGuiCol> roles) {
        for (const ImGuiCol role : roles) style.Colors[role] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    ImGui::StyleColorsDark(&style);
    set(IM_COL32(232, 235, 240, 255), {ImGuiCol_Text});
    set(colours::muted, {ImGuiCol_TextDisabled});
    set(IM_COL32(27, 30, 36, 255), {ImGuiCol_WindowBg, ImGuiCol_MenuBarBg, ImGuiCol_Tab, ImGuiCol_TableHeaderBg});
    set(IM_COL32(34, 38, 46, 255), {ImGuiCol_PopupBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
    set(colours::inset, {ImGuiCol_FrameBg, ImGuiCol_Header});
    set(IM_COL32(58, 64, 77, 255), {ImGuiCol_Button, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_Border,
                                    ImGuiCol_Separator, ImGuiCol_HeaderHovered});
    set(IM_COL32(48, 100, 166, 255),
        {ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_TabActive, ImGuiCol_TabHovered,
         ImGuiCol_PlotHistogram, ImGuiCol_SliderGrab});
    set(colours::accent, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive});
    set(IM_COL32(0, 0, 0, 0), {ImGuiCol_ScrollbarBg});
    set(IM_COL32(0, 0, 0, 110), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

void applyTheme(float scale) {
    loadFont(scale);
    ImGuiStyle& style = ImGui::GetStyle();
    style = ImGuiStyle();
    style.WindowPadding = {12, 10};
    style.FramePadding = {8, 4};
    style.ItemSpacing = {8, 6};
    style.ItemInnerSpacing = {6, 4};
    style.WindowRounding = style.PopupRounding = 6;
    style.FrameRounding = style.GrabRounding = style.TabRounding = style.ChildRounding = 4;
    style.WindowBorderSize = 0;
    style.ScrollbarSize = 10;
    style.IndentSpacing = 14;
    style.ScaleAllSizes(scale);
    setColours(style);
}

}  // namespace geodrape::ui
