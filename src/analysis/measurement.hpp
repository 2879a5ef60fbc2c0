#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/progress.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::analysis {

/// Which points of a cloud make its surface: the uppermost (a DSM), or those classified as ground (a DTM).
enum class CloudSurface { Top, Ground };

/// A question about the ground. Its answer follows from it and from the world, and is not stored.
struct Measurement {
    enum class Kind { Point, Distance, Area, Volume, Profile, Sight, Viewshed, Route };

    Kind kind = Kind::Point;
    /// A height of NaN stands for the top surface there.
    std::vector<geo::Geodetic> points;
    /// Whether the points were picked on a surface, and so follow it. Else the ends of a sight stand as they are.
    bool onSurface = true;
    /// For a sight and a viewshed: how far the eye and what it looks at are over the surface.
    double eyeM = 1.7;
    double targetM = 0;
    double radiusM = 1000;
    double maxSlopeDeg = 15;
    /// The level that a volume is measured from. Empty for the plane that fits its corners best.
    std::optional<double> baseM;
    CloudSurface surface = CloudSurface::Top;
    /// Further rings of an area or volume, after `points`: holes and other parts. A place is inside the outline if an
    /// odd number of rings enclose it.
    std::vector<std::vector<geo::Geodetic>> moreRings;

    /// NaN equals NaN here.
    bool operator==(const Measurement& other) const;
};

struct Answer;
class World;

/// A measuring tool. The window, the command line, projects and exports all follow its entry in tool_registry.cpp.
struct ToolFacts {
    enum class Geometry { Point, Line, Outline };
    /// What the tool's own file holds.
    enum class Export { None, ProfileCsv, RouteGeoJson, ViewshedGeoTiff, TerrainGeoTiff };
    /// Which of a Measurement's settings the tool uses.
    struct Settings {
        bool eyeAndTarget = false;
        bool radius = false;
        bool maxSlope = false;
        bool base = false;
    };

    Measurement::Kind kind;
    /// As `geodrape query` and projects have it.
    std::string_view name;
    std::string_view title;
    /// The capital letter that chooses it in the window.
    char key;
    const char* purpose;
    /// Tells the user what to click.
    const char* hint;
    Geometry geometry;
    size_t fewestPoints;
    size_t mostPoints;
    /// The key of the figure that labels it in the picture.
    std::string_view headline;
    Settings settings;
    /// Whether it has no answer unless all its points have heights.
    bool needsHeights = false;
    Export file = Export::None;
    /// Of several pending measurements, the one with the lowest cost is computed first.
    int cost = 0;
    /// Fills in an answer whose points have been put on the surface. Throws InputError or Cancelled.
    void (*compute)(const Measurement& asked, World& world, Progress& progress, Answer& answer);
};

/// In the order that the window and the help show them.
std::span<const ToolFacts> allTools();
const ToolFacts& factsOf(Measurement::Kind kind);
inline bool hasOutline(Measurement::Kind kind) {
    return factsOf(kind).geometry == ToolFacts::Geometry::Outline;
}
inline std::string_view kindName(Measurement::Kind kind) {
    return factsOf(kind).name;
}
std::optional<Measurement::Kind> findKind(std::string_view name);

}  // namespace geodrape::analysis
