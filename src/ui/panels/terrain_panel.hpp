#pragma once

#include <string>

#include "scene/camera/navigator.hpp"
#include "scene/workspace.hpp"

namespace geodrape::ui {

/// The panel for the elevation sources and for how the relief is drawn.
class TerrainPanel {
public:
    TerrainPanel(scene::Workspace& workspace, scene::Navigator& navigator)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          sources_(workspace.loader.sources()),
          navigator_(navigator) {}

    void show();

private:
    /// Draws a layer's row, and returns false if the user has removed the layer.
    bool showSource(scene::TerrainLayer& layer);
    /// Draws the controls for the vertical exaggeration and the sea floor.
    void showShape();
    void showAppearance();

    scene::Scene& scene_;
    scene::Viewport& viewport_;
    scene::SourceOpener& sources_;
    scene::Navigator& navigator_;
    /// The URL or path that the user is typing, to add as a layer.
    std::string newSource_;
};

}  // namespace geodrape::ui
