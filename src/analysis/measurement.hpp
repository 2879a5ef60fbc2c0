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

/// The input of a measurement: its kind, points and settings. Its Answer is computed from this and the World, and is
/// not stored.
struct Measurement {
    enum class Kind { Point, Distance, Area, Volume, Profile, Sight, Viewshed, Route };

    Kind kind = Kind::Point;
    /// A height of NaN stands for the top surface there.
    std::vector<geo::Geodetic> points;
    /// Whether the points were picked on a surface, and so take their heights from it. If not, the ends of a line of
    /// sight keep the heights given.
    bool onSurface = true;
    /// For a line of sight and a viewshed: the heights of the eye and of the target above the surface.
    double eyeM = 1.7;
    double targetM = 0;
    /// The radius of a viewshed.
    double radiusM = 1000;
    /// The steepest slope that a route may have.
    double maxSlopeDeg = 15;
    /// The level that a volume is measured from. If empty, the best-fit plane through its corners is used.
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
    /// The kind of file that the tool's answer can be exported as.
    enum class Export { None, ProfileCsv, RouteGeoJson, ViewshedGeoTiff, TerrainGeoTiff };
    /// Which of a Measurement's settings the tool uses.
    struct Settings {
        bool eyeAndTarget = false;
        bool radius = false;
        bool maxSlope = false;
        bool base = false;
    };

    Measurement::Kind kind;
    /// The tool's name in `geodrape query` and in project files.
    std::string_view name;
    std::string_view title;
    /// The tool's keyboard shortcut, as a capital letter.
    char key;
    const char* purpose;
    /// Tells the user what to click.
    const char* hint;
    Geometry geometry;
    size_t fewestPoints;
    size_t mostPoints;
    /// The Figure::key of the value that labels the measurement in the 3D view.
    std::string_view headline;
    Settings settings;
    /// Whether the tool needs a height at every point to give an answer.
    bool needsHeights = false;
    Export file = Export::None;
    /// Of several pending measurements, the one with the lowest cost is computed first.
    int cost = 0;
    /// Fills in an answer whose points have been put on the surface. Throws InputError or Cancelled.
    void (*compute)(const Measurement& asked, World& world, Progress& progress, Answer& answer);
};

/// All tools, in the order in which the window and the help list them.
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
