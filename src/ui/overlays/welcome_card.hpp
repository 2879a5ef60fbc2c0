#pragma once

#include "scene/scene.hpp"

namespace geodrape::ui {

/// The hints in an empty window. They go once something is opened, the camera descends, or the user closes them.
class WelcomeCard {
public:
    enum class Action { None, Open, Demo, Help };

    /// Draws the card in the lower right corner, `abovePx` above the window's bottom edge. Returns the button that was
    /// pressed.
    Action show(const scene::Scene& scene, bool isLoading, float abovePx);

private:
    bool isDismissed_ = false;
};

}  // namespace geodrape::ui
