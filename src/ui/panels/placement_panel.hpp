#pragma once

#include "geo/geoid.hpp"
#include "scene/placing/crs_finder.hpp"
#include "scene/workspace.hpp"
#include "ui/input/hand_tool.hpp"

namespace geodrape {

/// The panel that explains how a mesh or cloud is georeferenced, and lets the user change its CRS, axes, units and
/// manual placement.
class PlacementPanel {
public:
    PlacementPanel(Workspace& workspace, HandTool& tool)
        : scene_(workspace.scene),
          loader_(workspace.loader),
          project_(workspace.project),
          tool_(tool),
          finder_(workspace.services) {}

    void show();

private:
    /// Null if there is no file to place.
    FileLayer* chooseFile();
    void showGlobeButton(const FileLayer& file);
    void showSearch(const FileLayer& file);
    void showCandidates(const FileLayer& file, const std::vector<CrsCandidate>& candidates);
    void showAxesAndUnits(const FileLayer& file);
    void showTools(FileLayer& file);
    void showMoves(FileLayer& file);
    void showSaving(const FileLayer& file);
    void useCrs(const FileLayer& file, const std::string& crs);
    void showGround(FileLayer& file);

    Scene& scene_;
    Loader& loader_;
    ProjectKeeper& project_;
    HandTool& tool_;
    CrsFinder finder_;
    std::optional<Geoid> geoid_;
    LayerId file_ = 0;
    std::string query_;
};

}  // namespace geodrape
