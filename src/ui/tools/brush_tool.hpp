#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/tools/sculptor.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape {

/// Lets the left button shape the terrain.
class BrushTool {
public:
    static constexpr Range<double> radiusRange{0.1, 20e3};

    BrushTool(const Scene& scene, Sculptor& sculptor, Picker pick)
        : scene_(scene), sculptor_(sculptor), pick_(std::move(pick)) {}

    /// The first time, the brush gets a size that suits the view.
    void setInHand(bool inHand);
    bool isInHand() const { return inHand_; }
    Brush& brush() { return brush_; }
    void resize(double factor);

    /// `cursor` is empty while the panels have the mouse. Returns whether the camera must not see the event.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// The brush's outline on the ground, and a grade's line.
    void showOutline(const std::optional<glm::dvec2>& cursor) const;

private:
    void dragTo(const Geodetic& place);

    const Scene& scene_;
    Sculptor& sculptor_;
    Picker pick_;
    Brush brush_;
    bool inHand_ = false;
    bool isSized_ = false;
    /// While the button is down: the last dab, or the grade so far.
    std::optional<Dab> stroke_;
};

}  // namespace geodrape
