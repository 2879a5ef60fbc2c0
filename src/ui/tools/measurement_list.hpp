#pragma once

#include "scene/tools/outlines.hpp"
#include "scene/tools/surveyor.hpp"
#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/survey_tool.hpp"

namespace geodrape {

/// All of the scene's measurements: their list, their making from vector layers, and their export.
class MeasurementList {
public:
    MeasurementList(Workspace& workspace, SurveyTool& tool, Surveyor& surveyor, FileDialog& dialog)
        : scene_(workspace.scene), loader_(workspace.loader), tool_(tool), surveyor_(surveyor), dialog_(dialog) {}

    void show();
    /// These two make areas or volumes: of the feature that was clicked, and of every polygon of a layer.
    void measureChosen(Measurement::Kind kind);
    void measureLayer(const VectorSource& layer, Measurement::Kind kind);
    /// Whether there are any, and none is still being worked out.
    bool canExport() const { return !scene_.surveys.empty() && countDue() == 0; }
    /// The file's extension chooses between CSV and GeoPackage.
    void askToExport(const char* suggestedName);
    /// Tells the user how it went.
    void exportTo(const std::string& path);

private:
    size_t countDue() const;
    void add(std::span<const Outline> outlines, Measurement::Kind kind);
    void showLayers();
    void showActions();
    /// Returns whether it is to be removed.
    bool showRow(size_t index);

    Scene& scene_;
    Loader& loader_;
    SurveyTool& tool_;
    Surveyor& surveyor_;
    FileDialog& dialog_;
};

}  // namespace geodrape
