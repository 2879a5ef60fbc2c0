#pragma once

#include "scene/scene.hpp"

namespace geodrape::ui {

/// Shows the controls for a mesh's or cloud's colour mode, with the legend of its ramp or its classes.
void editStyle(scene::FileLayer& file, bool feet);

}  // namespace geodrape::ui
