#pragma once

#include "scene/loading/site_aligner.hpp"

namespace geodrape::ui {

/// Shows the coordinate system that all layers are aligned to (the site's), and each layer's datum shift: its
/// operation, its rated accuracy, and the grid files that would improve it.
void showSiteDatum(const scene::Scene& scene, const scene::SiteAligner& aligner);

}  // namespace geodrape::ui
