#include "ui/panels/style_editor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/named_values.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr auto colourModeNames = std::to_array<Named<scene::ColourMode>>({{scene::ColourMode::Own, "Own colour"},
                                                                          {scene::ColourMode::Height, "Height"},
                                                                          {scene::ColourMode::Intensity, "Intensity"},
                                                                          {scene::ColourMode::Class, "Class"},
                                                                          {scene::ColourMode::Solid, "One colour"}});

void chooseColourMode(const models::ModelFacts& facts, scene::Colouring& colouring) {
    const scene::ColourMode effective = scene::effectiveColourMode(facts, colouring.mode);
    const char* shown = colouring.mapShare >= 1 ? "Map" : nameIn(colourModeNames, effective);
    if (!ImGui::BeginCombo(field("Colour", "How the file is coloured.").c_str(), shown)) return;
    if (ImGui::Selectable("Map", colouring.mapShare >= 1)) colouring.mapShare = 1;
    for (const auto& [mode, name] : colourModeNames) {
        const ImGuiSelectableFlags flags = scene::supportsColourMode(facts, mode) ? 0 : ImGuiSelectableFlags_Disabled;
        if (ImGui::Selectable(name, mode == effective && colouring.mapShare < 1, flags)) {
            colouring.mode = mode;
            if (colouring.mapShare >= 1) colouring.mapShare = 0;
        }
    }
    ImGui::EndCombo();
}

void chooseSolid(scene::Rgb& solid) {
    std::array<float, 3> channels{};
    std::ranges::transform(solid, channels.begin(), [](uint8_t value) { return static_cast<float>(value) / 255; });
    if (!ImGui::ColorEdit3(field("Shade").c_str(), channels.data(), ImGuiColorEditFlags_DisplayHex)) return;
    std::ranges::transform(channels, solid.begin(), [](float value) {
        return static_cast<uint8_t>(std::lround(std::clamp(value, 0.F, 1.F) * 255));
    });
}

void showRamp(const models::Placement& placement, bool feet) {
    constexpr int steps = 20;
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 size(ImGui::GetContentRegionAvail().x, em(0.5F));
    for (int i = 0; i < steps; ++i) {
        const ImU32 from = toImColour(scene::rampColour(static_cast<double>(i) / steps));
        const ImU32 to = toImColour(scene::rampColour((i + 1.0) / steps));
        const float left = at.x + size.x * static_cast<float>(i) / steps;
        ImGui::GetWindowDrawList()->AddRectFilledMultiColor({left, at.y}, {left + size.x / steps, at.y + size.y}, from,
                                                            to, to, from);
    }
    ImGui::Dummy(size);
    const std::string top = formatLength(placement.highestM, feet);
    const float endPx = ImGui::GetCursorPosX() + size.x;
    text(formatLength(placement.lowestM, feet), colours::muted);
    ImGui::SameLine(endPx - ImGui::CalcTextSize(top.c_str()).x);
    text(top, colours::muted);
}

void showClassRow(bool& shown, const std::string& name, uint64_t count, ImU32 colour) {
    const float endPx = ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x;
    ImGui::PushStyleColor(ImGuiCol_CheckMark, colour);
    ImGui::Checkbox(name.c_str(), &shown);
    ImGui::PopStyleColor();
    const std::string number = formatCount(count);
    const float numberAt = endPx - em(1) - ImGui::CalcTextSize(number.c_str()).x;
    ImGui::SameLine(numberAt);
    text(number, colours::muted);
    const ImVec2 corner = ImGui::GetItemRectMax();
    ImGui::GetWindowDrawList()->AddRectFilled({corner.x + em(0.3F), corner.y - em(0.85F)},
                                              {corner.x + em(1), corner.y - em(0.15F)}, colour, em(0.15F));
}

void showClasses(const models::ModelFacts& facts, scene::FileStyle& style, bool isColouredByClass) {
    if (!scene::supportsColourMode(facts, scene::ColourMode::Class) && facts.withheldCount == 0) return;
    // The legend opens by itself, as a node of its own, when it explains the picture.
    if (!ImGui::TreeNodeEx(
            isColouredByClass ? "Classes##worn" : "Classes",
            ImGuiTreeNodeFlags_NoTreePushOnOpen | (isColouredByClass ? ImGuiTreeNodeFlags_DefaultOpen : 0))) {
        return;
    }
    for (size_t i = 0; i < facts.classCounts.size(); ++i) {
        if (facts.classCounts[i] == 0) continue;
        const auto number = static_cast<uint8_t>(i);
        bool shown = !style.hiddenClasses[i];
        showClassRow(shown, fmt::format("{}  {}", i, scene::className(number)), facts.classCounts[i],
                     toImColour(scene::classColour(number)));
        style.hiddenClasses[i] = !shown;
    }
    if (facts.estimated) wrappedText("Counts are estimated from a sample.", colours::muted);
    if (facts.withheldCount > 0)
        showClassRow(style.showWithheld, "Withheld points", facts.withheldCount, colours::muted);
}

}  // namespace

void editStyle(scene::FileLayer& file, bool feet) {
    const models::ModelFacts& facts = file.model.facts;
    scene::Colouring& colouring = file.style.colouring;
    chooseColourMode(facts, colouring);
    percentRow("Map share", colouring.mapShare, "Slides between the file's colour, at 0, and the map.");
    const scene::ColourMode effective = scene::effectiveColourMode(facts, colouring.mode);
    const bool shows = colouring.mapShare < 1;
    if (shows && effective == scene::ColourMode::Solid) chooseSolid(colouring.solid);
    if (shows && effective == scene::ColourMode::Height) showRamp(file.model.placement, feet);
    showClasses(facts, file.style, shows && effective == scene::ColourMode::Class);
}

}  // namespace geodrape::ui
