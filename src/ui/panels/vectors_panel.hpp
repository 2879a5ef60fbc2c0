#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/camera/view_director.hpp"
#include "scene/streaming/vector_streamer.hpp"
#include "scene/workspace.hpp"

namespace geodrape::ui {

/// The list of vector layers: show, hide, style, reorder, add and remove.
class VectorsPanel {
public:
    VectorsPanel(scene::Workspace& workspace, const scene::VectorStats& stats, scene::Navigator& navigator,
                 scene::ViewDirector& director)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          notices_(workspace.notices),
          sources_(workspace.loader.sources()),
          stats_(stats),
          navigator_(navigator),
          director_(director) {}

    void show();

private:
    /// Draws a layer's row, and returns false if the user has removed the layer.
    bool showLayer(size_t index);
    void showDetails(scene::VectorLayer& layer);
    void showStyleFile(scene::VectorLayer& layer);

    scene::Scene& scene_;
    scene::Viewport& viewport_;
    scene::Notices& notices_;
    scene::SourceOpener& sources_;
    const scene::VectorStats& stats_;
    scene::Navigator& navigator_;
    scene::ViewDirector& director_;
    /// The URL or path that the user is typing, to add as a layer.
    std::string newSource_;
    std::string stylePath_;
    /// Two layers to exchange once the list has been drawn.
    std::optional<std::pair<size_t, size_t>> swap_;
};

}  // namespace geodrape::ui
