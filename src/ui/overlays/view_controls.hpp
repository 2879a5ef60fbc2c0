#pragma once

#include "scene/camera/view_director.hpp"

namespace geodrape {

/// The three modes side by side, at the right end of the menu bar that is open.
void showViewModes(const Scene& scene, ViewDirector& director);

/// While the camera follows a line: the traveller's arrow, and a bar so far above the picture's edge.
void showJourney(const Scene& scene, const View& view, ViewDirector& director, float abovePx);

}  // namespace geodrape
