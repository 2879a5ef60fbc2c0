#pragma once

#include "scene/scene.hpp"

namespace geodrape {

/// Shows the controls for a file's colour mode, with the legend of its ramp or its classes.
void editStyle(FileLayer& file, bool feet);

}  // namespace geodrape
