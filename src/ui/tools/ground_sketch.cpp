#include "ui/tools/ground_sketch.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "analysis/surfaces/leaf_bvh.hpp"
#include "base/text.hpp"
#include "terrain/sources/height_source.hpp"
#include "ui/theme.hpp"

namespace geodrape::ui {
namespace {

constexpr ImU32 sketchOutlineColour = IM_COL32(16, 20, 26, 190);
constexpr double sketchNearM = 0.01;

ImVec2 toIm(const glm::dvec2& pixel) {
    return {static_cast<float>(pixel.x), static_cast<float>(pixel.y)};
}

}  // namespace

std::optional<geo::Geodetic> placeAt(const scene::Scene& scene, const scene::Picker& pick, const glm::dvec2& pixel) {
    const std::optional<glm::dvec3> point = pick(pixel);
    if (!point) return std::nullopt;
    geo::Geodetic place = geo::toGeodetic(*point);
    place.heightM /= scene.appearance.relief.exaggeration;
    return place;
}

glm::dvec3 GroundSketch::drawn(const geo::Geodetic& place) const {
    return geo::toEcef({place.latDeg, place.lonDeg,
                        std::isnan(place.heightM) ? viewport_.groundM(scene_, place)
                                                  : place.heightM * scene_.appearance.relief.exaggeration});
}

bool GroundSketch::isBehindEarth(const glm::dvec3& point) const {
    const analysis::Ray ray = analysis::Ray::between(view_.eye(), point);
    const double floorM = 1.1 * terrain::lowestGroundM * scene_.appearance.relief.exaggeration;
    return geo::distanceToEllipsoid(ray.origin, ray.direction, floorM).value_or(INFINITY) < ray.lengthM;
}

std::optional<glm::dvec2> GroundSketch::pixelOf(const geo::Geodetic& place) const {
    const glm::dvec3 point = drawn(place);
    if (view_.depthOf(point) < sketchNearM || isBehindEarth(point)) return std::nullopt;
    return view_.project(point);
}

void GroundSketch::line(std::span<const geo::Geodetic> places, ImU32 colour) const {
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    std::vector<ImVec2> run;
    const auto endRun = [&] {
        list.AddPolyline(run.data(), static_cast<int>(run.size()), sketchOutlineColour, 0, em(0.26F));
        list.AddPolyline(run.data(), static_cast<int>(run.size()), colour, 0, em(0.13F));
        run.clear();
    };
    glm::dvec3 last(0);
    glm::dvec2 lastPx(0);
    for (size_t i = 0; i < places.size(); ++i) {
        const glm::dvec3 point = drawn(places[i]);
        const double depthM = view_.depthOf(point);
        const double lastM = i > 0 ? view_.depthOf(last) : depthM;
        if ((depthM < sketchNearM) != (lastM < sketchNearM))
            run.push_back(toIm(view_.project(glm::mix(last, point, (sketchNearM - lastM) / (depthM - lastM)))));
        last = point;
        if (depthM < sketchNearM || isBehindEarth(point)) {
            endRun();
            continue;
        }
        const glm::dvec2 pixel = view_.project(point);
        if (!run.empty() && i + 1 < places.size() && glm::distance(pixel, lastPx) < 3) continue;
        run.push_back(toIm(lastPx = pixel));
    }
    endRun();
}

void GroundSketch::dot(const geo::Geodetic& place, ImU32 colour) const {
    const auto pixel = pixelOf(place);
    if (!pixel) return;
    ImGui::GetBackgroundDrawList()->AddCircleFilled(toIm(*pixel), em(0.36F), sketchOutlineColour);
    ImGui::GetBackgroundDrawList()->AddCircleFilled(toIm(*pixel), em(0.26F), colour);
}

void GroundSketch::label(const geo::Geodetic& place, std::string_view content) {
    const auto pixel = pixelOf(place);
    if (!pixel || content.empty()) return;
    const std::string clean = printable(content);
    const ImVec2 size = ImGui::CalcTextSize(clean.c_str());
    for (const float downEm : {-1.6F, 0.6F}) {
        const ImVec2 at = toIm(glm::floor(*pixel + glm::dvec2(em(0.9F), em(downEm))));
        const ImVec4 box(at.x - em(0.35F), at.y - em(0.15F), at.x + size.x + em(0.35F), at.y + size.y + em(0.15F));
        const auto overlaps = [&](const ImVec4& other) {
            return box.x < other.z && other.x < box.z && box.y < other.w && other.y < box.w;
        };
        if (std::ranges::any_of(labelBoxes_, overlaps)) continue;
        labelBoxes_.push_back(box);
        ImDrawList& list = *ImGui::GetBackgroundDrawList();
        list.AddRectFilled({box.x, box.y}, {box.z, box.w}, IM_COL32(27, 30, 36, 225), em(0.25F));
        list.AddText(at, IM_COL32_WHITE, clean.c_str());
        return;
    }
}

}  // namespace geodrape::ui
