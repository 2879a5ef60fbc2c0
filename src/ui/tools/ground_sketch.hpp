#pragma once

#include <imgui.h>

#include <span>

#include "scene/camera/navigator.hpp"

namespace geodrape {

/// The place that a pixel shows, at its true height.
std::optional<Geodetic> placeAt(const Scene& scene, const Picker& pick, const glm::dvec2& pixel);

/// Draws marks at true places over the picture, and under the panels. No surface hides them.
class GroundSketch {
public:
    explicit GroundSketch(const Scene& scene) : scene_(scene), view_(scene.view()) {}

    /// Nothing for a place that is behind the eye or the Earth. One with no height lies on the drawn ground.
    std::optional<glm::dvec2> pixelOf(const Geodetic& place) const;
    void line(std::span<const Geodetic> places, ImU32 colour) const;
    void dot(const Geodetic& place, ImU32 colour) const;
    /// It goes under the place if the usual spot is taken by an earlier one, and is left out if that is taken too.
    void label(const Geodetic& place, std::string_view content);

private:
    glm::dvec3 drawn(const Geodetic& place) const;
    bool isBehindEarth(const glm::dvec3& point) const;

    const Scene& scene_;
    View view_;
    /// Each as left, top, right and bottom.
    std::vector<ImVec4> labelBoxes_;
};

}  // namespace geodrape
