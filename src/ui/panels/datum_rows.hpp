#pragma once

#include "scene/loading/loader.hpp"

namespace geodrape {

/// Shows the site's coordinate system, and each layer's datum shift: its operation, its rated accuracy, and the grid
/// files that would improve it.
void showSiteDatum(const Scene& scene, const Loader& loader);

}  // namespace geodrape
