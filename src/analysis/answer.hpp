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
    /// A number of NaN, or nothing, is no data.
    using Value = std::variant<std::monostate, double, bool, std::string, std::vector<double>>;

    /// The JSON key. `label` is what the user reads.
    std::string_view key;
    std::string_view label;
    Value value;
    Unit unit = Unit::None;
};

struct ProfilePoint {
    double distanceM = 0;
    /// Its height is NaN where there is no data.
    geo::Geodetic place;
    /// The name of the layer that the height is from.
    std::string source;
};

/// Which cells of a grid are visible from its middle.
struct Viewshed {
    static constexpr uint8_t hidden = 0;
    static constexpr uint8_t seen = 1;
    /// Also marks the cells outside the radius.
    static constexpr uint8_t noData = 255;

    SiteGrid grid;
    Bytes cells;
};

/// How much of an answer's area or length has its heights from one layer.
struct SourceShare {
    std::string name;
    double share = 0;
};

/// The result of a measurement.
struct Answer {
    std::vector<Figure> figures;
    /// The largest share first. What they leave of 1 has no heights.
    std::vector<SourceShare> sources;
    /// Warnings for the user.
    std::vector<std::string> notes;
    /// The measurement's points, with their heights on the surface.
    std::vector<geo::Geodetic> points;
    /// The way over the ground between them, or that of a route.
    std::vector<ProfilePoint> path;
    /// Where a sight is blocked.
    std::optional<geo::Geodetic> hit;
    std::shared_ptr<const Viewshed> viewshed;
};

/// Computes a measurement that has enough points for its kind. Throws InputError or Cancelled.
Answer answer(const Measurement& measurement, World& world, Progress& progress);

/// The surface's heights at single places, which are the answer's `path`. Throws InputError or Cancelled.
Answer answerHeights(std::span<const geo::Geodetic> places, CloudSurface surface, World& world);

}  // namespace geodrape::analysis
