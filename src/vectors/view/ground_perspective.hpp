#pragma once

#include <glm/mat2x2.hpp>
#include <glm/vec4.hpp>

#include "vectors/view/ground_in_view.hpp"

namespace geodrape::vectors {

/// The projection of the map into the off-screen buffer that vectors are drawn in. It is a perspective warp of the
/// Mercator plane, fitted so that the visible ground fills the buffer at about one texel per screen pixel. Lengths in
/// that plane are in map widths: the whole Mercator world is 1 wide.
struct GroundPerspective {
    /// The number of samples along each side of Band::stretchField.
    static constexpr int fieldSide = 33;
    static constexpr size_t maxBands = 3;

    /// A range of the buffer's rows that holds the ground between two distances ahead, like a shadow map's cascade.
    struct Band {
        /// The band's limits, in map widths ahead of `foot`; they are negative behind it. The defaults span the whole
        /// map.
        double nearest = -1;
        double farthest = 1;
        /// The homography from (right, ahead, 1) to (u w, v w, w), with u and v from 0 to 1 across the band.
        glm::dmat3 toBand{1};
        glm::ivec2 sizeTexels{0};
        int firstRow = 0;
        /// The Jacobian from (right, ahead) to screen pixels, sampled in rows on a regular grid across the band. Each
        /// sample (a, b, c, s) is its QR factorisation without the rotation: a unit step to the right becomes s (a, 0),
        /// and one ahead s (b, c). s is the pixels per map width of a surface there that faces the eye.
        std::vector<glm::vec4> stretchField;
    };

    /// The point under the eye, in normalised Mercator coordinates.
    glm::dvec2 foot{0};
    /// Rotates an offset from `foot` to the axes of the view: to the right, and ahead.
    glm::dmat2 toAxes{1};
    /// The bands, the nearest first. One is enough, unless the eye is close to the ground and distant slopes face it.
    std::vector<Band> bands;
    /// The size of the whole buffer. Zero if no ground is visible.
    glm::ivec2 sizeTexels{0};

    /// Projects an offset from `foot` to coordinates from 0 to 1 across its band.
    glm::dvec2 project(const glm::dvec2& offset) const;
};

/// Fits the projection to a view. It aims for `texelsPerPx` along each axis, and lowers that if the buffer would exceed
/// `maxTexels`.
GroundPerspective fitPerspective(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                 double texelsPerPx, double maxTexels);

}  // namespace geodrape::vectors
