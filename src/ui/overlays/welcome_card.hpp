#pragma once

#include "scene/scene.hpp"

namespace geodrape {

/// What an empty window says, until something is opened, the camera comes down, or it is closed.
class WelcomeCard {
public:
    enum class Wish { None, Open, Demo, Help };

    /// In the lower right corner, so far above the picture's edge.
    Wish show(const Scene& scene, bool isLoading, float abovePx);

private:
    bool isOver_ = false;
};

}  // namespace geodrape
