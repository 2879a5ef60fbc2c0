#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/viewport.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// The tool for manual placement: the left button moves, turns or levels a mesh or cloud on the globe.
class HandTool {
public:
    enum class Mode { Off, Move, Turn, Level };

    HandTool(scene::Scene& scene, const scene::Viewport& viewport, scene::Picker pick)
        : scene_(scene), viewport_(viewport), pick_(std::move(pick)) {}

    Mode mode() const { return mode_; }
    void setMode(Mode mode, scene::LayerId file);
    /// The points picked so far for levelling.
    const std::vector<glm::dvec3>& marks() const { return marks_; }

    /// `cursor` is empty while the mouse is over a panel. Returns whether the event was consumed.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);

private:
    /// The point that was grabbed and the file's placement, at the start of a drag.
    struct Grip {
        glm::dvec3 point;
        models::HandPlacement hand;
    };

    bool press(scene::FileLayer& file, const glm::dvec2& pixel);

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    scene::Picker pick_;
    Mode mode_ = Mode::Off;
    scene::LayerId file_ = 0;
    std::optional<Grip> grip_;
    std::vector<glm::dvec3> marks_;
};

/// Sets a file's manual placement at once. An empty `hand` removes it.
void moveByHand(scene::FileLayer& file, const std::optional<models::HandPlacement>& hand);

}  // namespace geodrape::ui
