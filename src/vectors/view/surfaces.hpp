#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "geo/camera.hpp"
#include "geo/mercator.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

struct HeightSpan {
    double lowestM = 0;
    double highestM = 0;
};

/// Height queries on the surfaces that vectors are draped on. Places are in normalised Mercator coordinates, and
/// heights include the vertical exaggeration.
struct DrapeSurfaces {
    bool hasGlobe = true;
    /// The terrain's height.
    std::function<double(const glm::dvec2&)> groundM = [](const glm::dvec2&) { return 0.0; };
    /// The height of a mesh or cloud, where there is one.
    std::function<std::optional<double>(const glm::dvec2&)> fileM = [](const glm::dvec2&) { return std::nullopt; };
    /// The range of heights of all surfaces over a tile. Empty if there is no surface.
    std::function<std::optional<HeightSpan>(geo::TileId)> spanOver = [](geo::TileId) { return HeightSpan(); };
    /// A lower bound on all heights.
    double floorM = 0;

    double heightM(const glm::dvec2& place) const {
        const std::optional<double> onFile = fileM(place);
        return onFile ? *onFile : groundM(place);
    }
};

/// A view together with the display's pixel density.
struct DisplayView {
    geo::View view;
    /// The device pixel ratio: physical pixels for each logical pixel.
    double displayScale = 1;

    /// The style distance, which stands in for zoom: the value that a style's distance limits and size ramps are
    /// compared with. `slant` is the sine of the angle at which the ray meets the ground; oblique ground counts as
    /// farther. styleDistance() in shaders/draw_style.glsl must agree.
    double styleDistanceM(double depthM, double slant) const {
        return depthM * styleFocalPx * displayScale / view.focalPx() / std::pow(std::clamp(2 * slant, 0.04, 1.0), 0.4);
    }
    bool operator==(const DisplayView&) const = default;
};

}  // namespace geodrape::vectors
