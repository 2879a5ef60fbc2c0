#include "ui/panels/tab_rows.hpp"

#include <algorithm>

#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

float leastWidthPx(const Tab& tab) {
    return ImGui::CalcTextSize(tab.name).x + em(0.9F);
}

}  // namespace

void TabRows::showRow(std::span<const Tab> row, float sparePx) {
    for (const Tab& tab : row) {
        if (&tab != row.data()) ImGui::SameLine();
        ImGui::PushStyleColor(ImGuiCol_Button, isChosen(tab.name) ? ImGui::GetColorU32(ImGuiCol_TabActive) : 0);
        if (ImGui::Button(tab.name, {leastWidthPx(tab) + sparePx / static_cast<float>(row.size()), 0}))
            choose(tab.name);
        ImGui::PopStyleColor();
    }
}

void TabRows::show(std::span<const Tab> tabs, float widthPx, float topPx, float bottomPx) {
    if (chosen_.empty()) choose(tabs.front().name);
    ImGui::SetNextWindowPos({em(0.6F), topPx});
    ImGui::SetNextWindowSize({widthPx, 0});
    ImGui::Begin("Panels", nullptr, overlayFlags | ImGuiWindowFlags_NoBringToFrontOnFocus);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, em(0.15F)});
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
    for (size_t first = 0, end = 0; first < tabs.size(); first = end) {
        float sparePx = ImGui::GetContentRegionAvail().x;
        while (end < tabs.size() && (end == first || leastWidthPx(tabs[end]) <= sparePx))
            sparePx -= leastWidthPx(tabs[end++]);
        showRow(tabs.subspan(first, end - first), sparePx);
    }
    ImGui::PopStyleVar(2);
    ImGui::Separator();

    const Tab& tab = *std::ranges::find(tabs, chosen_, &Tab::name);
    // The tabs stay in place while the content scrolls.
    const float availablePx =
        ImGui::GetIO().DisplaySize.y - bottomPx - ImGui::GetCursorScreenPos().y - ImGui::GetStyle().WindowPadding.y;
    const bool fits = contentPx_ <= availablePx;
    ImGui::BeginChild(tab.name, {0, std::max(fits ? contentPx_ : availablePx, em(1))}, false,
                      fits ? ImGuiWindowFlags_NoScrollbar : 0);
    tab.show();
    contentPx_ = ImGui::GetCursorPosY() - ImGui::GetStyle().ItemSpacing.y;
    ImGui::EndChild();
    ImGui::End();
}

}  // namespace geodrape::ui
