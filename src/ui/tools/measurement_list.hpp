#pragma once

#include <filesystem>

#include "scene/tools/measurement_runner.hpp"
#include "scene/tools/outlines.hpp"
#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/measure_tool.hpp"

namespace geodrape::ui {

/// The list of the scene's measurements. It also creates measurements from vector layers, and exports them all.
class MeasurementList {
public:
    MeasurementList(scene::Workspace& workspace, MeasureTool& tool, scene::MeasurementRunner& runner,
                    FileDialog& dialog)
        : scene_(workspace.scene), notices_(workspace.notices), tool_(tool), runner_(runner), dialog_(dialog) {}

    void show();
    /// These add an area or volume measurement for the clicked feature, or for every polygon of a layer.
    void measureChosen(analysis::Measurement::Kind kind);
    void measureLayer(const vectors::VectorSource& layer, analysis::Measurement::Kind kind);
    /// Whether there are measurements, and none is still being computed.
    bool canExport() const { return !scene_.measurements.empty() && countPending() == 0; }
    /// The file's extension chooses between CSV and GeoPackage.
    void askToExport(const char* suggestedName);
    /// Writes the file, and reports success or failure in a message to the user.
    void exportTo(const std::filesystem::path& path);

private:
    size_t countPending() const;
    void add(std::span<const scene::Outline> outlines, analysis::Measurement::Kind kind);
    void showLayers();
    void showActions();
    /// Draws a measurement's row, and returns whether the user has removed the measurement.
    bool showRow(size_t index);

    scene::Scene& scene_;
    scene::Notices& notices_;
    MeasureTool& tool_;
    scene::MeasurementRunner& runner_;
    FileDialog& dialog_;
};

}  // namespace geodrape::ui
