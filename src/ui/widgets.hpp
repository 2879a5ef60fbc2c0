#pragma once

#include <imgui.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "base/progress.hpp"
#include "scene/settings.hpp"
#include "scene/style.hpp"

// The widgets that every panel is made of. Text that is passed to them is shown as it is, never read as a format or an
// id.
namespace geodrape::ui {

/// The flags of an undecorated window that the code positions, and that is as large as its content.
constexpr ImGuiWindowFlags overlayFlags = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                                          ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing;

void text(std::string_view content, ImU32 colour = 0);
void wrappedText(std::string_view content, ImU32 colour = 0);
/// Text that is cut short with an ellipsis if it is wider than `widthPx`, and then shown whole in a tooltip.
void clippedText(std::string_view content, float widthPx, ImU32 colour = 0);
/// Like clippedText(), but at any screen position and without creating an ImGui item.
void drawClippedText(ImVec2 at, std::string_view content, float widthPx, ImU32 colour = 0);
/// Attaches a tooltip to the last ImGui item.
void tooltip(std::string_view content);
void heading(std::string_view title);
/// A row of a list, with a detail at its right end. Ids come from the caller's PushID.
bool listRow(std::string_view label, std::string_view detail, bool selected, ImU32 colour = 0);

/// Starts a row: the label on the left, and the next item filling the rest. Returns that item's hidden label.
std::string field(const char* label, std::string_view help = {});
void factRow(const char* label, std::string_view value);
bool sliderRow(const char* label, float& value, scene::Range<float> range, const char* format, std::string_view help,
               ImGuiSliderFlags flags = 0);
bool sliderRow(const char* label, int& value, scene::Range<int> range, const char* format, std::string_view help,
               ImGuiSliderFlags flags = 0);
/// Edits a fraction from 0 to 1 as a percentage.
bool percentRow(const char* label, float& share, std::string_view help);
bool comboRow(const char* label, int& index, std::initializer_list<const char*> names, std::string_view help);
bool checkRow(const char* label, bool& value, std::string_view help);

/// lengthRow() and heightRow() edit a value in metres, which they display in feet if `feet` is set.
bool lengthRow(const char* label, double& metres, scene::Range<double> range, bool feet, std::string_view help);
bool heightRow(const char* label, double& metres, bool feet, std::string_view help);
/// A progress bar with a Cancel button. Returns whether that was pressed.
bool progressRow(const Progress& progress);
/// Draws button `index` of an array of buttons with `columns` columns, which fills the panel's width.
bool gridButton(const char* label, bool chosen, size_t index, size_t columns, std::string_view help);

enum class Icon { Close, Up, Down, Target };
/// A square button as high as an input field.
bool iconButton(Icon icon, std::string_view help);

ImU32 toImColour(const scene::Rgb& colour);
bool isAnyPopupOpen();

}  // namespace geodrape::ui
