#pragma once

#include <memory>
#include <string>
#include <variant>

#include "analysis/measurement.hpp"
#include "analysis/site_plan.hpp"
#include "base/bytes.hpp"
#include "base/progress.hpp"

namespace geodrape::analysis {

class World;

/// One value of an answer, such as a length, with its key and label.
struct Figure {
    /// Lengths, areas and volumes are metric. A coordinate is in its system's own unit, and a factor has none.
    enum class Unit { None, Length, Area, Volume, Angle, Degrees, Share, Bearing, Coordinate, Factor };
    /// NaN and std::monostate both mean no data.
    using Value = std::variant<std::monostate, double, bool, std::string, std::vector<double>>;

    /// The JSON key. `label` is what the user reads.
    std::string_view key;
    std::string_view label;
    Value value;
    Unit unit = Unit::None;
};

/// One sample of the surface along a line.
struct ProfilePoint {
    /// The distance along the line from its start.
    double distanceM = 0;
    /// Its height is NaN where there is no data.
    geo::Geodetic place;
    /// The name of the layer that the height is from.
    std::string source;
};

/// Which cells of a raster are visible from an eye at its centre.
struct Viewshed {
    static constexpr uint8_t hidden = 0;
    static constexpr uint8_t seen = 1;
    /// Also marks the cells outside the radius.
    static constexpr uint8_t noData = 255;

    SiteGrid grid;
    /// One of the three values above for each cell of `grid`.
    Bytes cells;
};

/// How much of an answer's area or length has its heights from one layer.
struct SourceShare {
    std::string name;
    /// From 0 to 1.
    double share = 0;
};

/// The result of a measurement.
struct Answer {
    std::vector<Figure> figures;
    /// The layers that the heights came from, the largest share first. If the shares add up to less than 1, the rest
    /// has no heights.
    std::vector<SourceShare> sources;
    /// Warnings for the user.
    std::vector<std::string> notes;
    /// The measurement's points, with their heights on the surface.
    std::vector<geo::Geodetic> points;
    /// The elevation profile between those points, or along the route that was found. It is both drawn and plotted.
    std::vector<ProfilePoint> path;
    /// The point at which a line of sight is blocked, if it is.
    std::optional<geo::Geodetic> hit;
    std::shared_ptr<const Viewshed> viewshed;
};

/// Computes a measurement that has enough points for its kind. Throws InputError or Cancelled.
Answer answer(const Measurement& measurement, World& world, Progress& progress);

/// Finds the surface's height at each place, and returns the results in the answer's `path`. Throws InputError or
/// Cancelled.
Answer answerHeights(std::span<const geo::Geodetic> places, CloudSurface surface, World& world);

}  // namespace geodrape::analysis
