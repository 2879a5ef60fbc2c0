#pragma once

#include "scene/camera/view_director.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// Draws the 2D, 2.5D and 3D buttons at the right end of the current menu bar.
void showViewModes(const scene::Scene& scene, scene::ViewDirector& director);

/// While the camera follows a line, draws an arrow at the current position, and the playback bar `abovePx` above the
/// window's bottom edge.
void showJourney(const scene::Scene& scene, const scene::Viewport& viewport, scene::ViewDirector& director,
                 float abovePx);

}  // namespace geodrape::ui
