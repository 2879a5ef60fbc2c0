#pragma once

#include "scene/camera/view_director.hpp"

namespace geodrape {

/// Draws the 2D, 2.5D and 3D buttons at the right end of the current menu bar.
void showViewModes(const Scene& scene, ViewDirector& director);

/// While the camera follows a line, draws the traveller's arrow and the playback bar, `abovePx` over the window's edge.
void showJourney(const Scene& scene, const View& view, ViewDirector& director, float abovePx);

}  // namespace geodrape
