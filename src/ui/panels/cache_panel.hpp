#pragma once

#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/workspace.hpp"

namespace geodrape::ui {

/// Shows the limits and the use of memory, the tile atlas, the disk cache and the network, with live pictures of the
/// maps' page tables and the atlas.
void showCachePanel(scene::Workspace& workspace, scene::FramePlanner& planner, render::Renderer& renderer,
                    const scene::Frame& frame);

}  // namespace geodrape::ui
