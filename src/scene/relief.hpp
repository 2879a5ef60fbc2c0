#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "scene/settings.hpp"

namespace geodrape::scene {

/// Display settings of the terrain: exaggeration, hillshading, haze, contours and hypsometric tint.
struct Relief {
    static constexpr Range<float> exaggerationRange{0.1F, 50};
    static constexpr Range<float> sunAzimuthRange{0, 360};
    static constexpr Range<float> sunElevationRange{2, 90};
    static constexpr Range<float> strengthRange{0, 2};
    static constexpr Range<float> contourRange{0.1F, 1000};
    static constexpr Range<float> tintRange{-11000, 9000};

    /// The vertical exaggeration. It applies to meshes, clouds and the camera too.
    float exaggeration = 1;
    /// Whether to show bathymetry in place of a flat sea, where a source has it.
    bool seaFloor = false;
    /// The sun's direction, clockwise from north. It is the same all over the Earth.
    float sunAzimuthDeg = 295;
    float sunElevationDeg = 50;
    /// The strengths of the hillshading and of the haze; 0 turns each off.
    float shading = 1;
    float haze = 1;
    bool contours = false;
    /// The contour interval.
    float contourM = 20;
    bool tint = false;
    /// The heights at the ends of the tint's ramp.
    glm::vec2 tintRangeM{0, 3500};
    /// Whether to draw procedural rock, grass, soil and snow near the eye.
    bool closeUp = false;
    float snowLineM = 2800;

    /// The unit vector to the sun, as east, north and up.
    glm::vec3 towardsSun() const;
    bool operator==(const Relief&) const = default;
};

}  // namespace geodrape::scene
