#pragma once

#include "scene/camera/navigator.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape {

/// Lets the left button move, turn or level a file on the map.
class HandTool {
public:
    enum class Mode { Off, Move, Turn, Level };

    HandTool(Scene& scene, Picker pick) : scene_(scene), pick_(std::move(pick)) {}

    Mode mode() const { return mode_; }
    void setMode(Mode mode, LayerId file);
    /// The points picked so far for levelling.
    const std::vector<glm::dvec3>& marks() const { return marks_; }

    /// `cursor` is empty while the panels have the mouse. Returns whether the camera must not see the event.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);

private:
    struct Grip {
        glm::dvec3 point;
        HandPlacement hand;
    };

    bool press(FileLayer& file, const glm::dvec2& pixel);

    Scene& scene_;
    Picker pick_;
    Mode mode_ = Mode::Off;
    LayerId file_ = 0;
    std::optional<Grip> grip_;
    std::vector<glm::dvec3> marks_;
};

/// Takes effect at once. Empty undoes all moves by hand.
void moveByHand(FileLayer& file, const std::optional<HandPlacement>& hand);

}  // namespace geodrape
