#include "ui/tools/profile_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "geo/length_unit.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/tools/ground_sketch.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

/// From distances and heights to the screen.
struct PlotAxes {
    ImVec2 low;
    ImVec2 high;
    double lengthM;
    double lowestM;
    double highestM;

    float x(double distanceM) const { return std::lerp(low.x, high.x, static_cast<float>(distanceM / lengthM)); }
    float y(double heightM) const {
        return glm::mix(high.y, low.y, static_cast<float>((heightM - lowestM) / (highestM - lowestM)));
    }
};

/// Calls show(metres, text) at round numbers of the unit, at least `leastStepM` apart.
template <class Show>
void forEachTick(double fromM, double toM, double leastStepM, bool feet, const Show& show) {
    const double unitM = feet ? geo::footM : 1;
    const double step = roundedUp(leastStepM / unitM);
    for (auto tick = std::lround(std::ceil(fromM / unitM / step)); static_cast<double>(tick) * step * unitM <= toM;
         ++tick) {
        const double value = static_cast<double>(tick) * step;
        show(value * unitM, fmt::format("{:.7g} {}", value, feet ? "ft" : "m"));
    }
}

void drawGrid(const PlotAxes& axes, bool feet) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImU32 faint = ImGui::GetColorU32(ImGuiCol_Separator);
    const double leastRiseM = (axes.highestM - axes.lowestM) * em(1.4F) / (axes.high.y - axes.low.y);
    forEachTick(axes.lowestM, axes.highestM, leastRiseM, feet, [&](double heightM, const std::string& label) {
        const float y = std::floor(axes.y(heightM));
        list.AddLine({axes.low.x, y}, {axes.high.x, y}, faint);
        list.AddText({axes.low.x - ImGui::CalcTextSize(label.c_str()).x - em(0.3F), y - em(0.5F)}, colours::muted,
                     label.c_str());
    });
    forEachTick(0, axes.lengthM, axes.lengthM * em(5) / (axes.high.x - axes.low.x), feet,
                [&](double distanceM, const std::string& label) {
                    const float x = std::floor(axes.x(distanceM));
                    list.AddLine({x, axes.low.y}, {x, axes.high.y}, faint);
                    const float widthPx = ImGui::CalcTextSize(label.c_str()).x;
                    list.AddText({std::min(x - widthPx / 2, axes.high.x - widthPx), axes.high.y + em(0.15F)},
                                 colours::muted, label.c_str());
                });
}

/// Column by column, so that no peak is lost between pixels. Where there is no data there is a gap.
void drawHeights(const PlotAxes& axes, std::span<const analysis::ProfilePoint> path) {
    std::vector<float> tops(static_cast<size_t>(axes.high.x - axes.low.x) + 1, NAN);
    for (size_t i = 1; i < path.size(); ++i) {
        const auto column = [&](size_t point) {
            return static_cast<size_t>(axes.x(path[point].distanceM) - axes.low.x);
        };
        for (size_t at = column(i - 1); at <= column(i) && at < tops.size(); ++at) {
            const double share =
                static_cast<double>(at - column(i - 1) + 1) / static_cast<double>(column(i) - column(i - 1) + 1);
            tops[at] = std::fmin(tops[at], axes.y(glm::mix(path[i - 1].place.heightM, path[i].place.heightM, share)));
        }
    }
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (size_t at = 0; at < tops.size(); ++at) {
        if (std::isnan(tops[at])) continue;
        const float x = axes.low.x + static_cast<float>(at);
        list.AddRectFilled({x, tops[at]}, {x + 1, axes.high.y}, IM_COL32(86, 164, 255, 70));
        if (at > 0 && !std::isnan(tops[at - 1]))
            list.AddLine({x - 1, tops[at - 1]}, {x, tops[at]}, colours::accent, em(0.1F));
    }
}

const analysis::ProfilePoint* pointUnderCursor(const PlotAxes& axes, std::span<const analysis::ProfilePoint> path,
                                               const GroundSketch& sketch) {
    const ImVec2 cursor = ImGui::GetMousePos();
    const bool isOnPlot = ImGui::IsWindowHovered();
    if (!isOnPlot && ImGui::GetIO().WantCaptureMouse) return nullptr;
    const analysis::ProfilePoint* nearest = nullptr;
    double leastPx = isOnPlot ? INFINITY : em(2.5F);
    for (const analysis::ProfilePoint& point : path) {
        const auto pixel = isOnPlot ? glm::dvec2(axes.x(point.distanceM), cursor.y) : sketch.pixelOf(point.place);
        const double awayPx = pixel ? glm::distance(*pixel, {cursor.x, cursor.y}) : INFINITY;
        if (awayPx >= leastPx) continue;
        leastPx = awayPx;
        nearest = &point;
    }
    return nearest;
}

}  // namespace

float showProfilePlot(const scene::Scene& scene, const scene::Viewport& viewport,
                      std::span<const analysis::ProfilePoint> path, float abovePx) {
    double lowestM = NAN;
    double highestM = NAN;
    for (const analysis::ProfilePoint& point : path) {
        lowestM = std::fmin(lowestM, point.place.heightM);
        highestM = std::fmax(highestM, point.place.heightM);
    }
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const float leftPx = static_cast<float>(viewport.coveredPx) + em(1.2F);
    const ImVec2 size(screen.x - leftPx - em(0.6F), em(10));
    if (std::isnan(lowestM) || path.back().distanceM <= 0 || size.x < em(12)) return 0;
    const ImVec2 corner(std::floor(leftPx), std::floor(screen.y - abovePx - size.y - em(0.6F)));
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize(size);
    ImGui::Begin("Profile", nullptr, overlayFlags & ~ImGuiWindowFlags_AlwaysAutoResize);
    const bool feet = scene.settings.window.feet;
    const double marginM = std::max(0.08 * (highestM - lowestM), 0.05);
    const PlotAxes axes{{corner.x + em(4.5F), corner.y + em(2)},
                        {corner.x + size.x - em(1), corner.y + size.y - em(1.6F)},
                        path.back().distanceM,
                        lowestM - marginM,
                        highestM + marginM};
    drawGrid(axes, feet);
    drawHeights(axes, path);

    const GroundSketch sketch(scene, viewport);
    if (const analysis::ProfilePoint* point = pointUnderCursor(axes, path, sketch)) {
        const double heightM = point->place.heightM;
        const float x = axes.x(point->distanceM);
        ImGui::GetWindowDrawList()->AddLine({x, axes.low.y}, {x, axes.high.y}, IM_COL32_WHITE);
        sketch.dot(point->place, colours::accent);
        text(fmt::format("At {}: {}", formatLength(point->distanceM, feet),
                         std::isnan(heightM) ? "no data" : formatExactLength(heightM, feet)));
    } else {
        text("Point at the plot or at the line to read a height.", colours::muted);
    }
    ImGui::End();
    return screen.y - abovePx - corner.y;
}

}  // namespace geodrape::ui
