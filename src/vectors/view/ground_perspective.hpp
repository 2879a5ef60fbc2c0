#pragma once

#include <glm/mat2x2.hpp>
#include <glm/vec4.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape::vectors {

/// The projection of the map into the off-screen buffer that vectors are drawn in. It is a perspective warp of the
/// Mercator plane, fitted so that the visible ground fills the buffer at about one texel per screen pixel.
struct GroundPerspective {
    static constexpr int fieldSide = 33;
    static constexpr size_t maxBands = 3;

    /// A range of the buffer's rows that holds the ground between two distances ahead, like a shadow map's cascade.
    struct Band {
        double nearest = -1;
        double farthest = 1;
        /// Takes (right, ahead, 1) to (x w, y w, w), with x and y from 0 to 1 across the band.
        glm::dmat3 toBand{1};
        glm::ivec2 sizeTexels{0};
        int firstRow = 0;
        /// A grid across the band of how ground steps map to the screen. w is the pixels per map width. In units of
        /// that, and up to a rotation, a step to the right is (x, 0) and a step ahead is (y, z).
        std::vector<glm::vec4> stretchField;
    };

    /// The point under the eye, in Mercator. Offsets are from here, in map widths.
    glm::dvec2 foot{0};
    /// Takes an offset to the axes of the view: to the right, and ahead.
    glm::dmat2 toAxes{1};
    /// The nearest first. One is enough, unless the eye is close to the ground and distant slopes face it.
    std::vector<Band> bands;
    /// Zero if no ground is seen.
    glm::ivec2 sizeTexels{0};

    /// Projects an offset to coordinates from 0 to 1 across its band.
    glm::dvec2 project(const glm::dvec2& offset) const;
};

/// Aims for `texelsPerPx` along each axis, and lowers that if the buffer would exceed `maxTexels`.
GroundPerspective fitPerspective(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                 double texelsPerPx, double maxTexels);

}  // namespace geodrape::vectors
