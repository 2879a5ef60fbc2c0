#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>

namespace geodrape::render {

struct Pipeline;

/// Finds the point that a pixel of the last frame shows, by reading the G-buffer's depth. Pixels count from the top
/// left of the window, and points are ECEF. It must not outlive the Renderer that made it.
class DepthPicker {
public:
    explicit DepthPicker(const Pipeline& pipeline) : pipeline_(pipeline) {}

    /// Empty for the sky. A mesh or cloud within `reachPx` of the pixel counts too, so that a pick does not slip
    /// between points.
    std::optional<glm::dvec3> pick(const glm::dvec2& shownPixel, int reachPx) const {
        return pointAt(shownPixel, reachPx, false);
    }
    /// As pick(), but a point on the terrain takes the height of the data, from which the mesh strays by a pixel or so.
    std::optional<glm::dvec3> pickOnData(const glm::dvec2& shownPixel) const { return pointAt(shownPixel, 0, true); }

private:
    std::optional<glm::dvec3> pointAt(const glm::dvec2& shownPixel, int reachPx, bool onData) const;
    /// The depth of the mesh or cloud pixel nearest to `at`, or 0. `at` counts from the bottom left.
    float fileDepth(const glm::ivec2& at, int reachPx) const;

    const Pipeline& pipeline_;
};

}  // namespace geodrape::render
