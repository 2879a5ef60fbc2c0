#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "geo/camera.hpp"
#include "geo/mercator.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape {

struct HeightSpan {
    double lowestM = 0;
    double highestM = 0;
};

/// All that vectors know of what they lie on. Places are in Mercator, and heights are as drawn.
struct Surfaces {
    bool hasGlobe = true;
    /// Of the terrain.
    std::function<double(const glm::dvec2&)> groundM = [](const glm::dvec2&) { return 0.0; };
    /// Of a mesh or cloud, where there is one.
    std::function<std::optional<double>(const glm::dvec2&)> fileM = [](const glm::dvec2&) { return std::nullopt; };
    /// Of all surfaces over a tile. Empty if there is none.
    std::function<std::optional<HeightSpan>(TileId)> spanOver = [](TileId) { return HeightSpan(); };
    /// No surface is lower.
    double floorM = 0;

    double heightM(const glm::dvec2& place) const {
        const std::optional<double> onFile = fileM(place);
        return onFile ? *onFile : groundM(place);
    }
};

/// A view on a display.
struct Sight {
    View view;
    /// Pixels for each pixel of an ordinary display.
    double displayScale = 1;

    /// What a style takes for the distance of ground at this depth, which the ray meets at an angle with sine `slant`.
    /// Ground that is seen obliquely counts as farther. shaders/vector.glsl has the twin.
    double styleDistanceM(double depthM, double slant) const {
        return depthM * styleFocalPx * displayScale / view.focalPx() / std::pow(std::clamp(2 * slant, 0.04, 1.0), 0.4);
    }
    bool operator==(const Sight&) const = default;
};

}  // namespace geodrape
