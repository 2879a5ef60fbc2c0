#include "ui/overlays/overlays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "scene/camera/view_modes.hpp"
#include "scene/places/grid_place.hpp"
#include "terrain/ground.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

std::string describePlace(const scene::Scene& scene, const scene::Viewport& viewport, const analysis::MapGrid* grid,
                          const glm::dvec3& point) {
    geo::Geodetic place = geo::toGeodetic(point);
    place.heightM /= scene.appearance.relief.exaggeration;
    const auto isPlaced = [](const scene::FileLayer& file) { return file.model.placement.known; };
    if (!scene.appearance.globe && std::ranges::none_of(scene.files, isPlaced)) {
        return fmt::format("No place on Earth    {:.2f} over its floor", place.heightM + 0.0);
    }
    std::string where = scene::degreesText(place);
    if (const std::string inGrid = scene::gridText(place, grid, 2); !inGrid.empty())
        where = fmt::format("{} {}  {}    {}", inGrid, grid->unitSymbol(), grid->crs().code, where);
    const bool isOnGround =
        scene.appearance.globe && std::abs(geo::toGeodetic(point).heightM - viewport.groundM(scene, place)) < 1e-4;
    if (isOnGround && !(viewport.seen.ground && viewport.seen.ground->hasData(place.latDeg, place.lonDeg)))
        return where;
    return where + "    height " + formatExactLength(place.heightM, scene.settings.window.feet);
}

bool lacksHeights(const scene::Scene& scene, const scene::Viewport& viewport,
                  const std::optional<glm::dvec3>& underCursor) {
    if (!viewport.seen.ground) return false;
    const geo::Geodetic place = underCursor ? geo::toGeodetic(*underCursor) : viewport.viewedGround(scene);
    return !viewport.seen.ground->hasData(place.latDeg, place.lonDeg);
}

std::string describeEye(const scene::Scene& scene, const scene::Viewport& viewport) {
    const bool feet = scene.settings.window.feet;
    if (scene.viewMode != scene::ViewMode::Flat)
        return "eye " + formatLength(scene.camera.eye.heightM / scene.appearance.relief.exaggeration, feet);
    // The 2D view's eye is very far out, so its height says nothing about the scale.
    const double widthM =
        2 * scene::Pose::of(scene.camera, scene, viewport).halfHeightM * viewport.sizePx.x / viewport.sizePx.y;
    return formatLength(widthM, feet) + " wide";
}

std::string describeLoading(const scene::FramePlanner& planner, bool offline) {
    const size_t tiles = planner.mapStats().busy ? planner.mapStats().pager.awaited : 0;
    const size_t parts = planner.fileStats().loading;
    const auto counted = [](size_t count, const char* thing) {
        return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
    };
    if (tiles > 0 && parts > 0)
        return fmt::format("Loading {} and {}", counted(tiles, "tile"), counted(parts, "file part"));
    if (tiles + parts > 0) return "Loading " + (tiles > 0 ? counted(tiles, "tile") : counted(parts, "file part"));
    if (const size_t blocks = planner.groundStats().awaitedBlocks)
        return "Loading " + counted(blocks, "block") + " of terrain";
    if (planner.vectors().stats().busy) return "Loading vectors";
    if (planner.mapStats().zoomShortfall > 0)
        return "Map detail is limited by the budget or the slots in the Cache panel";
    return offline ? "Offline: only tiles in the cache show" : "";
}

}  // namespace

glm::vec2 showCredits(const scene::Scene& scene, float abovePx) {
    std::string line;
    for (const std::string& credit : scene.credits()) line += (line.empty() ? "" : "  ·  ") + printable(credit);
    if (line.empty()) return {0, 0};

    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const float fontPx = em(1);
    const ImVec2 padding(em(0.4F), em(0.15F));
    const float wrapPx = std::max(screen.x - 2 * padding.x, em(1));
    const ImVec2 size = ImGui::GetFont()->CalcTextSizeA(fontPx, FLT_MAX, wrapPx, line.c_str());
    const ImVec2 end(screen.x, screen.y - abovePx);
    const ImVec2 start(std::floor(end.x - size.x - 2 * padding.x), std::floor(end.y - size.y - 2 * padding.y));
    // In front of every panel, since it must never be hidden.
    ImDrawList& draw = *ImGui::GetForegroundDrawList();
    draw.AddRectFilled(start, end, IM_COL32(255, 255, 255, 200), em(0.25F), ImDrawFlags_RoundCornersTopLeft);
    draw.AddText(nullptr, fontPx, {start.x + padding.x, start.y + padding.y}, IM_COL32(30, 33, 40, 255), line.c_str(),
                 nullptr, wrapPx + 1);
    return {end.x - start.x, end.y - start.y};
}

float showStatusLine(const scene::Scene& scene, const scene::Viewport& viewport, const scene::FramePlanner& planner,
                     bool offline, const analysis::MapGrid* grid, const std::optional<glm::dvec3>& underCursor) {
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const float height = ImGui::GetFrameHeight();
    ImGui::SetNextWindowPos({0, screen.y - height});
    ImGui::SetNextWindowSize({screen.x, height});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.75F), ImGui::GetStyle().FramePadding.y});
    ImGui::Begin("Status", nullptr, overlayFlags & ~ImGuiWindowFlags_AlwaysAutoResize);
    ImGui::PopStyleVar(3);

    const std::string place = underCursor ? describePlace(scene, viewport, grid, *underCursor) : "";
    text(place);
    // The columns stay still while the digits change.
    const float eyePx = std::max(em(grid != nullptr ? 42 : 21), ImGui::CalcTextSize(place.c_str()).x + em(2));
    ImGui::SameLine(eyePx);
    text(describeEye(scene, viewport), colours::muted);

    const std::vector<std::string> problems = planner.problems();
    std::string news = problems.empty() ? describeLoading(planner, offline) : problems.front();
    if (viewport.seen.settled && lacksHeights(scene, viewport, underCursor))
        news = "No heights here: the ground is the ellipsoid" + (news.empty() ? "" : ". " + news);
    const float availablePx = std::max(screen.x - eyePx - em(8), em(4));
    ImGui::SameLine(screen.x - em(0.75F) - std::min(ImGui::CalcTextSize(news.c_str()).x, availablePx));
    clippedText(news, availablePx, problems.empty() ? colours::muted : colours::warning);
    ImGui::End();
    return height;
}

void showMarker(const geo::View& view, const glm::dvec3& point) {
    if (view.depthOf(point) <= 0) return;
    const glm::vec2 at(view.project(point));
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddCircle({at.x, at.y}, em(0.45F), IM_COL32(20, 24, 30, 200), 0, em(0.25F));
    draw.AddCircle({at.x, at.y}, em(0.45F), IM_COL32_WHITE, 0, em(0.11F));
}

}  // namespace geodrape::ui
