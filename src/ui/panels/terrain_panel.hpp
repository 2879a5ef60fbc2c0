#pragma once

#include <string>

#include "scene/camera/navigator.hpp"
#include "scene/workspace.hpp"

namespace geodrape {

/// The panel for the elevation sources and for how the relief is drawn.
class TerrainPanel {
public:
    TerrainPanel(Workspace& workspace, Navigator& navigator)
        : scene_(workspace.scene), loader_(workspace.loader), navigator_(navigator) {}

    void show();

private:
    /// Returns whether the layer is to stay.
    bool showSource(TerrainLayer& layer);
    void showShape();
    void showAppearance();

    Scene& scene_;
    Loader& loader_;
    Navigator& navigator_;
    std::string newSource_;
};

}  // namespace geodrape
