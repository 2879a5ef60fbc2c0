#pragma once

#include "geo/geoid.hpp"
#include "scene/placing/crs_finder.hpp"
#include "scene/workspace.hpp"
#include "ui/input/hand_tool.hpp"

namespace geodrape::ui {

/// The panel that explains how a mesh or cloud is georeferenced, and lets the user change its CRS, axes, units and
/// manual placement.
class PlacementPanel {
public:
    PlacementPanel(scene::Workspace& workspace, HandTool& tool)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          notices_(workspace.notices),
          files_(workspace.loader.files()),
          site_(workspace.loader.site()),
          project_(workspace.project),
          tool_(tool),
          finder_(workspace.services) {}

    void show();

private:
    /// The mesh or cloud that the panel is editing. Null if there is none.
    scene::FileLayer* chooseFile();
    void showGlobeButton(const scene::FileLayer& file);
    void showSearch(const scene::FileLayer& file);
    void showCandidates(const scene::FileLayer& file, const std::vector<models::CrsCandidate>& candidates);
    void showAxesAndUnits(const scene::FileLayer& file);
    void showTools(scene::FileLayer& file);
    /// Draws the numeric fields of the manual placement.
    void showMoves(scene::FileLayer& file);
    void showSaving(const scene::FileLayer& file);
    void useCrs(const scene::FileLayer& file, const std::string& crs);
    /// Shows how far the file lies above or below the terrain.
    void showGround(scene::FileLayer& file);

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    scene::Notices& notices_;
    scene::FileOpener& files_;
    scene::SiteAligner& site_;
    scene::ProjectKeeper& project_;
    HandTool& tool_;
    scene::CrsFinder finder_;
    std::optional<geo::Geoid> geoid_;
    scene::LayerId file_ = 0;
    std::string query_;
};

}  // namespace geodrape::ui
