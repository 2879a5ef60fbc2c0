#pragma once

#include <glm/mat2x2.hpp>
#include <glm/vec4.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape {

/// How the map is laid into the buffer that vectors are drawn in: a perspective of the Mercator plane, in which the
/// ground that is seen fills the buffer, with about one texel for each pixel that shows it.
struct GroundPerspective {
    static constexpr int fieldSide = 33;
    static constexpr size_t mostBands = 3;

    /// Some rows of the buffer, which hold the ground between two distances ahead and a little more.
    struct Band {
        double nearest = -1;
        double farthest = 1;
        /// Takes (right, ahead, 1) to (x w, y w, w), with x and y from 0 to 1 across the band.
        glm::dmat3 toBand{1};
        glm::ivec2 sizeTexels{0};
        int firstRow = 0;
        /// At the nodes of a grid across the band, what a step on the ground is on screen. w is the pixels in a map
        /// width. As shares of that, a step to the right is (x, 0), and one ahead is (y, z), but for a turn.
        std::vector<glm::vec4> field;
    };

    /// In Mercator. Offsets are from here, in map widths.
    glm::dvec2 foot{0};
    /// Takes an offset to the axes of the view: to the right, and ahead.
    glm::dmat2 toAxes{1};
    /// The nearest first. One serves, unless the eye is close to the ground and far slopes face it.
    std::vector<Band> bands;
    /// Zero if no ground is seen.
    glm::ivec2 sizeTexels{0};

    /// From 0 to 1 across its band.
    glm::dvec2 project(const glm::dvec2& offset) const;
};

/// `texelsPerPx` is what it aims for, along each side; it gives less where that would take over `mostTexels`.
GroundPerspective fitPerspective(const GroundInView& seen, const View& view, const Surfaces& surfaces,
                                 double texelsPerPx, double mostTexels);

}  // namespace geodrape
