#pragma once

#include <glm/mat2x2.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape {

/// Where the seen ground lies on the map, in map widths to the right of the foot and ahead of it.
struct GroundOutline {
    struct Sample {
        glm::dvec2 at;
        /// Takes a step there to pixels.
        glm::dmat2 toPx;
        /// How much of the picture it stands for.
        double areaPx;
    };
    /// A convex ring round the place of every point of a surface that is within the frustum.
    std::vector<glm::dvec2> hull;
    std::vector<Sample> samples;
};

GroundOutline findGroundOutline(const GroundInView& seen, const View& view, const Surfaces& surfaces,
                                const glm::dmat2& toAxes);

/// What a step from a point is on screen, as a share of what it would be if it faced the eye. Both are in view space.
inline glm::dvec2 screenStep(const glm::dvec3& from, const glm::dvec3& step) {
    return glm::dvec2(step) - glm::dvec2(from) * (step.z / from.z);
}

}  // namespace geodrape
