#pragma once

#include "analysis/map_grid.hpp"
#include "ui/tools/measure_tool.hpp"

namespace geodrape::ui {

/// Lets a measurement's points be read and typed, as eastings and northings or as degrees. `grid` is the CRS of the
/// eastings and northings, and may be null.
class PointFields {
public:
    /// Shows a field for the next point of the active tool.
    void showNext(MeasureTool& tool, const analysis::MapGrid* grid);
    /// Shows a field for each point, collapsed at first.
    void showAll(analysis::Measurement& measurement, const analysis::MapGrid* grid);

private:
    /// Empty if the text cannot be parsed. The error, or a warning about the place, goes to `message_`.
    std::optional<geo::Geodetic> read(const std::string& typed, const analysis::MapGrid* grid);

    std::string next_;
    std::string message_;
    /// Whether `message_` is about the field of showNext(), and not one of showAll().
    bool isAboutNext_ = false;
};

}  // namespace geodrape::ui
