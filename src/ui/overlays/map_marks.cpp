#include "ui/overlays/map_marks.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geo/length_unit.hpp"
#include "scene/camera/view_modes.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr ImU32 markBackground = IM_COL32(27, 30, 36, 205);
constexpr ImU32 markForeground = IM_COL32(232, 235, 240, 255);
constexpr float compassRadiusEm = 1.4F;

void drawCompass(const glm::vec2& centre, double headingDeg, bool isHovered) {
    const glm::vec2 north(-std::sin(geo::toRadians(headingDeg)), -std::cos(geo::toRadians(headingDeg)));
    const auto point = [&](float right, float on) {
        const glm::vec2 px = centre + (glm::vec2(-north.y, north.x) * right + north * on) * em(1);
        return ImVec2(px.x, px.y);
    };
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddCircleFilled(point(0, 0), em(compassRadiusEm),
                         isHovered ? ImGui::GetColorU32(ImGuiCol_ButtonHovered) : markBackground);
    draw.AddTriangleFilled(point(0, 0.5F), point(0.3F, -0.3F), point(-0.3F, -0.3F), IM_COL32(240, 84, 72, 255));
    draw.AddTriangleFilled(point(0, -1.1F), point(-0.3F, -0.3F), point(0.3F, -0.3F), markForeground);
    const ImVec2 letter = point(0, 0.92F);
    const ImVec2 size = ImGui::GetFont()->CalcTextSizeA(em(0.8F), FLT_MAX, 0, "N");
    draw.AddText(nullptr, em(0.8F), {letter.x - size.x / 2, letter.y - size.y / 2}, markForeground, "N");
}

void drawScaleBar(const ScaleBar& bar, const glm::vec2& leftMiddle) {
    const float left = std::floor(leftMiddle.x + em(0.6F));
    const float right = left + static_cast<float>(bar.lengthPx);
    const float base = std::floor(leftMiddle.y + em(0.6F));
    ImDrawList& draw = *ImGui::GetBackgroundDrawList();
    draw.AddRectFilled({leftMiddle.x, leftMiddle.y - em(0.95F)}, {right + em(0.6F), leftMiddle.y + em(0.95F)},
                       markBackground, em(0.3F));
    const std::array<ImVec2, 4> line{{{left, base - em(0.4F)}, {left, base}, {right, base}, {right, base - em(0.4F)}}};
    draw.AddPolyline(line.data(), line.size(), markForeground, 0, em(0.125F));
    const float labelPx = ImGui::CalcTextSize(bar.label.c_str()).x;
    draw.AddText({std::floor((left + right - labelPx) / 2), base - em(1.35F)}, markForeground, bar.label.c_str());
}

}  // namespace

ScaleBar chooseScaleBar(double metresPerPx, double mostPx, bool feet) {
    const double mostM = metresPerPx * mostPx;
    const double smallM = feet ? geo::footM : 1;
    const double largeM = feet ? 5280 * geo::footM : 1000;
    const bool isLarge = mostM >= largeM;
    const double unitM = isLarge ? largeM : smallM;
    const int exponent = static_cast<int>(std::floor(std::log10(mostM / unitM)));
    const double power = std::pow(10, exponent);
    const double leading = mostM / unitM / power;
    const double count = power * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1);
    const std::string number =
        exponent < 0 ? fmt::format("{:.{}f}", count, -exponent) : formatCount(static_cast<uint64_t>(count));
    const char* unit = isLarge ? (feet ? "mi" : "km") : (feet ? "ft" : "m");
    return {count * unitM / metresPerPx, fmt::format("{} {}", number, unit)};
}

bool showMapMarks(const scene::Scene& scene, const scene::Viewport& viewport, const std::optional<glm::dvec3>& middle,
                  const glm::vec2& marginPx) {
    if (scene.appearance.flat) return false;
    const ImGuiIO& io = ImGui::GetIO();
    const scene::Pose pose = scene::Pose::of(scene.camera, scene, viewport);
    const float radiusPx = em(compassRadiusEm);
    const glm::vec2 centre(marginPx.x + radiusPx, io.DisplaySize.y - marginPx.y - radiusPx);

    // A window of its own keeps the click from the ground.
    ImGui::SetNextWindowPos({centre.x - radiusPx, centre.y - radiusPx});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::Begin("Compass", nullptr,
                 overlayFlags | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoBringToFrontOnFocus);
    ImGui::PopStyleVar();
    const bool clicked = ImGui::InvisibleButton("north", {2 * radiusPx, 2 * radiusPx});
    drawCompass(centre, pose.headingDeg, ImGui::IsItemHovered());
    tooltip("Face north (N)");
    ImGui::End();

    // The sky and the horizon have no scale.
    constexpr double flattestPitchDeg = -5;
    const geo::View view = viewport.view(scene);
    const double metresPerPx =
        middle ? view.depthOf(*middle) / view.focalPx() : 2 * pose.halfHeightM / viewport.sizePx.y;
    if ((middle || pose.pitchDeg < flattestPitchDeg) && metresPerPx > 0) {
        drawScaleBar(chooseScaleBar(metresPerPx, em(9), scene.settings.window.feet),
                     {centre.x + radiusPx + em(0.5F), centre.y});
    }
    return clicked;
}

}  // namespace geodrape::ui
