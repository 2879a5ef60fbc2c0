#include "ui/panels/performance_panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr size_t mostFrames = 120;

void showSteps(const scene::CostSummary& summary) {
    if (!ImGui::BeginTable("steps", 3)) return;
    const auto cell = [](std::string_view content, ImU32 colour = 0) {
        ImGui::TableNextColumn();
        text(content, colour);
    };
    for (const char* title : {"Mean of", "CPU", "GPU"}) cell(title, colours::muted);
    for (size_t i = 0; i < scene::stepNames.size(); ++i) {
        if (summary.cpu.ms[i] + summary.gpu.ms[i] < 0.02) continue;
        cell(scene::stepNames[i], colours::muted);
        cell(fmt::format("{:.2f} ms", summary.cpu.ms[i]));
        cell(i < static_cast<size_t>(scene::Step::Ground) ? "" : fmt::format("{:.2f} ms", summary.gpu.ms[i]));
    }
    ImGui::EndTable();
}

}  // namespace

void PerformancePanel::note(const scene::FrameCost& cost) {
    if (costs_.size() == mostFrames) costs_.erase(costs_.begin());
    costs_.push_back(cost);
}

void PerformancePanel::showPlot(const scene::CostSummary& summary, int targetFps) const {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size(ImGui::GetContentRegionAvail().x, em(4.5F));
    ImGui::Dummy(size);
    tooltip("A bar for each frame that was drawn. It is yellow while data streams in. The line is the target.");
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::inset);
    const double targetMs = targetFps > 0 ? 1000.0 / targetFps : 0;
    const double topMs = roundedUp(std::max({3 * summary.p50Ms, 1.1 * targetMs, 1.0}));
    const auto yOf = [&](double ms) { return corner.y + size.y * static_cast<float>(1 - std::min(ms / topMs, 1.0)); };
    const float barPx = size.x / mostFrames;
    float x = corner.x + barPx * static_cast<float>(mostFrames - costs_.size());
    for (const scene::FrameCost& cost : costs_) {
        list.AddRectFilled({x, yOf(cost.frameMs)}, {x + barPx, corner.y + size.y},
                           cost.streaming ? colours::warning : colours::accent);
        x += barPx;
    }
    if (targetFps > 0) list.AddLine({corner.x, yOf(targetMs)}, {corner.x + size.x, yOf(targetMs)}, colours::good);
    drawClippedText({corner.x + em(0.2F), corner.y}, fmt::format("{:.0f} ms", topMs), size.x, colours::muted);
}

void PerformancePanel::show(scene::DetailSettings& detail) const {
    sliderRow("Target", detail.targetFps, scene::DetailSettings::targetFpsRange,
              detail.targetFps > 0 ? "%d frames/s" : "none",
              "While the camera moves, fewer pixels and points are drawn to keep this rate.");
    checkRow("Smooth edges at rest", detail.antiAliasing,
             "The outlines of terrain, meshes and clouds get five samples a pixel.");

    heading("Frames");
    if (costs_.empty()) return wrappedText("Move the camera to see what a frame costs.", colours::muted);
    const scene::CostSummary summary = scene::summarise(costs_);
    showPlot(summary, detail.targetFps);
    factRow("Time", fmt::format("p50 {:.1f}, p99 {:.1f} ms", summary.p50Ms, summary.p99Ms));
    factRow("Uploads", fmt::format("{} tiles in {} frames", summary.uploads, summary.frames));
    factRow("Draw calls", std::to_string(costs_.back().drawCalls));
    factRow("Streamed", formatBytes(costs_.back().memoryBytes));
    heading("Steps");
    showSteps(summary);
}

}  // namespace geodrape::ui
