#pragma once

#include <string>

#include "scene/camera/navigator.hpp"
#include "scene/workspace.hpp"
#include "ui/panels/vectors_panel.hpp"

namespace geodrape::ui {

/// The panel that lists the meshes, clouds and maps, to show, hide, colour, reorder, add and remove them.
class LayersPanel {
public:
    LayersPanel(scene::Workspace& workspace, scene::Navigator& navigator, VectorsPanel& vectors)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          sources_(workspace.loader.sources()),
          navigator_(navigator),
          vectors_(vectors) {}

    /// Returns whether the user asked for the Open dialog.
    bool show();

private:
    /// Each draws a layer's row, and returns false if the user has removed the layer.
    bool showFile(scene::FileLayer& file);
    bool showMap(size_t index);

    scene::Scene& scene_;
    scene::Viewport& viewport_;
    scene::SourceOpener& sources_;
    scene::Navigator& navigator_;
    VectorsPanel& vectors_;
    /// The URL or path that the user is typing, to add as a layer.
    std::string newSource_;
    /// Two maps to exchange once the list has been drawn.
    std::optional<std::pair<size_t, size_t>> swap_;
};

}  // namespace geodrape::ui
