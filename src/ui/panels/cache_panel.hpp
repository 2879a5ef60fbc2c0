#pragma once

#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/workspace.hpp"

namespace geodrape {

/// Shows the limits and the use of memory, the atlas, the disk cache and the network, with live pictures of the lookup
/// tables and the atlas.
void showCachePanel(Workspace& workspace, FramePlanner& planner, Renderer& renderer, const Frame& frame);

}  // namespace geodrape
