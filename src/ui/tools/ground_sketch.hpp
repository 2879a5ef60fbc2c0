#pragma once

#include <imgui.h>

#include <span>

#include "scene/camera/navigator.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// The geodetic position under a pixel, with the exaggeration removed from its height.
std::optional<geo::Geodetic> placeAt(const scene::Scene& scene, const scene::Picker& pick, const glm::dvec2& pixel);

/// Draws lines, dots and labels at geodetic positions, over the picture and under the panels. There is no depth test.
class GroundSketch {
public:
    GroundSketch(const scene::Scene& scene, const scene::Viewport& viewport)
        : scene_(scene), viewport_(viewport), view_(viewport.view(scene)) {}

    /// Empty for a place behind the eye or the Earth. A place whose height is NaN is clamped to the terrain.
    std::optional<glm::dvec2> pixelOf(const geo::Geodetic& place) const;
    void line(std::span<const geo::Geodetic> places, ImU32 colour) const;
    void dot(const geo::Geodetic& place, ImU32 colour) const;
    /// The label goes above the place, or below it if an earlier label is in the way. If both spots are taken, it is
    /// left out.
    void label(const geo::Geodetic& place, std::string_view content);

private:
    glm::dvec3 drawn(const geo::Geodetic& place) const;
    bool isBehindEarth(const glm::dvec3& point) const;

    const scene::Scene& scene_;
    const scene::Viewport& viewport_;
    geo::View view_;
    /// The screen rectangles of the labels so far, each as left, top, right and bottom.
    std::vector<ImVec4> labelBoxes_;
};

}  // namespace geodrape::ui
