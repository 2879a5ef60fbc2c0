#pragma once

#include "analysis/map_grid.hpp"
#include "ui/tools/survey_tool.hpp"

namespace geodrape {

/// Lets a measurement's points be read and typed, as eastings and northings or as degrees. `grid` may be null.
class PointFields {
public:
    /// A field for the next point of the tool in hand.
    void showNext(SurveyTool& tool, const MapGrid* grid);
    /// A field for each point, folded away at first.
    void showAll(Measurement& measurement, const MapGrid* grid);

private:
    /// Empty if it cannot be read. That, or a doubt about it, becomes the message.
    std::optional<Geodetic> read(const std::string& typed, const MapGrid* grid);

    std::string next_;
    std::string message_;
    bool isAboutNext_ = false;
};

}  // namespace geodrape
