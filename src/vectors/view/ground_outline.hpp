#pragma once

#include <glm/mat2x2.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape::vectors {

/// Where the visible ground lies in the Mercator plane. Coordinates run to the right of and ahead of the point under
/// the eye, in units of the whole Mercator world's width.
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

/// `toAxes` rotates a Mercator offset to the view's axes: right and ahead.
GroundOutline findGroundOutline(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                const glm::dmat2& toAxes);

/// The screen displacement that a small `step` at the point `from` causes, divided by focal length / depth. Both
/// arguments are in view space.
inline glm::dvec2 screenStep(const glm::dvec3& from, const glm::dvec3& step) {
    return glm::dvec2(step) - glm::dvec2(from) * (step.z / from.z);
}

}  // namespace geodrape::vectors
