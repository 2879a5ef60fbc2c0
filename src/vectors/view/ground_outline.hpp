#pragma once

#include <glm/mat2x2.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape::vectors {

/// Where the seen ground lies on the map, in map widths to the right of the foot and ahead of it.
struct GroundOutline {
    struct Sample {
        glm::dvec2 at;
        /// The Jacobian from the map to screen pixels at this point.
        glm::dmat2 toPx;
        /// The screen area that the sample represents.
        double areaPx;
    };
    /// The convex hull, on the map, of all surface points within the frustum.
    std::vector<glm::dvec2> hull;
    std::vector<Sample> samples;
};

GroundOutline findGroundOutline(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                const glm::dmat2& toAxes);

/// Projects a small step at `from` onto the screen, relative to a step that faces the eye. Both are in view space.
inline glm::dvec2 screenStep(const glm::dvec3& from, const glm::dvec3& step) {
    return glm::dvec2(step) - glm::dvec2(from) * (step.z / from.z);
}

}  // namespace geodrape::vectors
