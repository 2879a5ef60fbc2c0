#pragma once

#include <memory>

#include "vectors/labels/label.hpp"
#include "vectors/style/vector_style.hpp"
#include "vectors/view/surfaces.hpp"

namespace geodrape::vectors {

/// One quad, which the vertex shader makes from the anchor and turns to face the eye.
struct Billboard {
    const GlyphImage* image;
    /// The label's anchor, in view space.
    glm::vec3 anchor;
    /// The pen position relative to the anchor, with y down.
    glm::vec2 penPx;
    /// The screen vector of one em along the baseline, which gives the glyph's size and rotation.
    glm::vec2 emPx;
    /// How far the outline is moved out: for a halo, or a little to make the text bolder.
    float growPx;
    formats::Rgba colour;
    /// A surface hides the quad only if the surface is this much nearer than the anchor.
    float depthToleranceM;
};

/// The candidate labels of one vector layer, with its style.
struct LayerLabels {
    uint32_t layer;
    std::shared_ptr<const VectorStyle> style;
    bool byNight;
    float opacity;
    std::vector<std::shared_ptr<const Label>> labels;

    bool operator==(const LayerLabels&) const = default;
};

/// Chooses the labels of each frame so that none covers another, and fades them in and out.
class LabelPlacer {
public:
    static constexpr double fadeSeconds = 0.25;

    /// Earlier layers have priority. Fades advance by `seconds`.
    std::vector<Billboard> place(std::span<const LayerLabels> layers, const DisplayView& display,
                                 const DrapeSurfaces& surfaces, double seconds);
    /// Whether the last placing left a label part of the way through a fade.
    bool isFading() const { return isFading_; }

private:
    struct Shown {
        uint32_t layer;
        std::shared_ptr<const Label> label;
        double opacity;
        /// Whether the label won its space in the last placing. If not, it is fading out.
        bool hasPlace;
    };
    class PlacementPass;

    std::vector<Shown> shown_;
    bool isFading_ = false;
};

}  // namespace geodrape::vectors
