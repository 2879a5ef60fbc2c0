#pragma once

#include "scene/scene.hpp"

namespace geodrape {

/// The rows for what a file wears, with the legend of its ramp or its classes.
void editStyle(FileLayer& file, bool feet);

}  // namespace geodrape
