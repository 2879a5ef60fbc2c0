#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/tools/terrain_editor.hpp"
#include "scene/viewport.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// The terrain brush: turns drags of the left button into strokes for the TerrainEditor.
class BrushTool {
public:
    static constexpr scene::Range<double> radiusRange{0.1, 20e3};

    BrushTool(const scene::Scene& scene, const scene::Viewport& viewport, scene::TerrainEditor& editor,
              scene::Picker pick)
        : scene_(scene), viewport_(viewport), editor_(editor), pick_(std::move(pick)) {}

    /// On its first activation, the brush gets a size that suits the view.
    void setActive(bool active);
    bool isActive() const { return active_; }
    analysis::Brush& brush() { return brush_; }
    void resize(double factor);

    /// `cursor` is empty while the mouse is over a panel. Returns whether the event was consumed.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// Draws the brush's outline on the ground, and the line of the Grade brush.
    void showOutline(const std::optional<glm::dvec2>& cursor) const;

private:
    void dragTo(const geo::Geodetic& place);

    const scene::Scene& scene_;
    const scene::Viewport& viewport_;
    scene::TerrainEditor& editor_;
    scene::Picker pick_;
    analysis::Brush brush_;
    bool active_ = false;
    bool isSized_ = false;
    /// While the button is down: the brush's last application, or for the Grade brush the line so far.
    std::optional<analysis::Dab> stroke_;
};

}  // namespace geodrape::ui
