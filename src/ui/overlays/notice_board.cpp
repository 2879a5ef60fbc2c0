#include "ui/overlays/notice_board.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr size_t mostCards = 5;

float besideIconPx() {
    return ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeight();
}

void showLoad(const scene::LoadStatus& load) {
    clippedText(load.name, ImGui::GetContentRegionAvail().x);
    if (progressRow(*load.progress)) load.progress->cancel();
}

/// Returns whether it was closed.
bool showMessage(const scene::Notice& notice, int times) {
    const float edgePx = ImGui::GetCursorPosX() + besideIconPx();
    const ImU32 colour = notice.level == LogLevel::Error     ? colours::error
                         : notice.level == LogLevel::Warning ? colours::warning
                                                             : 0;
    ImGui::AlignTextToFramePadding();
    ImGui::PushTextWrapPos(edgePx);
    text(times > 1 ? fmt::format("{} ({} times)", notice.text, times) : notice.text, colour);
    ImGui::PopTextWrapPos();
    ImGui::SameLine(edgePx);
    return iconButton(Icon::Close, "");
}

}  // namespace

void NoticeBoard::post(scene::Notice notice, double nowS) {
    log(notice.level, notice.text);
    const auto same = std::ranges::find(cards_, notice.text, [](const Card& card) { return card.notice.text; });
    const int times = same != cards_.end() ? same->times + 1 : 1;
    if (same != cards_.end()) cards_.erase(same);
    if (cards_.size() == mostCards) {
        // Drop the oldest of the least severe.
        cards_.erase(std::ranges::min_element(cards_, {}, [](const Card& card) { return card.notice.level; }));
    }
    std::optional<double> expiresS;
    if (notice.level != LogLevel::Error) expiresS = nowS + (notice.level == LogLevel::Warning ? 15 : 6);
    cards_.push_back({std::move(notice), times, expiresS});
}

void NoticeBoard::show(scene::Notices& notices, const scene::LoadQueue& queue, float topPx, double nowS) {
    for (scene::Notice& notice : notices.take()) post(std::move(notice), nowS);
    std::erase_if(cards_, [nowS](const Card& card) { return card.expiresS && *card.expiresS <= nowS; });
    const std::vector<scene::LoadStatus> loads = queue.running();
    if (loads.empty() && cards_.empty()) return;

    ImGui::SetNextWindowPos({ImGui::GetIO().DisplaySize.x - em(0.6F), topPx}, ImGuiCond_Always, {1, 0});
    ImGui::SetNextWindowSize({em(24), 0});
    ImGui::Begin("Notices", nullptr, overlayFlags);
    int row = 0;
    const auto beginRow = [&row] {
        if (row > 0) ImGui::Separator();
        ImGui::PushID(row++);
    };
    for (const scene::LoadStatus& load : loads) {
        beginRow();
        showLoad(load);
        ImGui::PopID();
    }
    for (Card& card : cards_) {
        beginRow();
        if (showMessage(card.notice, card.times)) card.expiresS = nowS;
        ImGui::PopID();
    }
    ImGui::End();
}

std::optional<double> NoticeBoard::nextChangeS() const {
    std::optional<double> soonest;
    for (const Card& card : cards_) {
        if (card.expiresS) soonest = std::min(*card.expiresS, soonest.value_or(*card.expiresS));
    }
    return soonest;
}

}  // namespace geodrape::ui
