#pragma once

#include "analysis/map_grid.hpp"
#include "ui/tools/measure_tool.hpp"

namespace geodrape {

/// Lets a measurement's points be read and typed, as eastings and northings or as degrees. `grid` may be null.
class PointFields {
public:
    /// Shows a field for the next point of the active tool.
    void showNext(MeasureTool& tool, const MapGrid* grid);
    /// Shows a field for each point, collapsed at first.
    void showAll(Measurement& measurement, const MapGrid* grid);

private:
    /// Empty if the text cannot be parsed. The error, or a warning about the place, goes to `message_`.
    std::optional<Geodetic> read(const std::string& typed, const MapGrid* grid);

    std::string next_;
    std::string message_;
    bool isAboutNext_ = false;
};

}  // namespace geodrape
