#include <algorithm>
#include <array>
#include <cassert>

#include "analysis/measurement.hpp"
#include "analysis/tools.hpp"

namespace geodrape::analysis {
namespace {

using Kind = Measurement::Kind;
using Geometry = ToolFacts::Geometry;
using Export = ToolFacts::Export;

constexpr size_t mostCorners = 1000;
constexpr const char* lineHint = "Click along the line. Enter or a double-click ends it.";
constexpr const char* outlineHint = "Click the corners. Enter or a double-click ends the outline.";

constexpr auto toolRegistry = std::to_array<ToolFacts>({
    {.kind = Kind::Point,
     .name = "point",
     .title = "Point",
     .key = 'I',
     .purpose = "A point's place, height and attributes",
     .hint = "Click a point.",
     .geometry = Geometry::Point,
     .fewestPoints = 1,
     .mostPoints = 1,
     .headline = "height",
     .cost = 0,
     .compute = answerPoint},
    {.kind = Kind::Distance,
     .name = "distance",
     .title = "Distance",
     .key = 'L',
     .purpose = "The length of a line: on the ground, in the grid and on the ellipsoid",
     .hint = lineHint,
     .geometry = Geometry::Line,
     .fewestPoints = 2,
     .mostPoints = mostCorners,
     .headline = "length",
     .file = Export::ProfileCsv,
     .cost = 1,
     .compute = answerDistance},
    {.kind = Kind::Area,
     .name = "area",
     .title = "Area",
     .key = 'R',
     .purpose = "The area within an outline",
     .hint = outlineHint,
     .geometry = Geometry::Outline,
     .fewestPoints = 3,
     .mostPoints = mostCorners,
     .headline = "area",
     .file = Export::TerrainGeoTiff,
     .cost = 1,
     .compute = answerArea},
    {.kind = Kind::Volume,
     .name = "volume",
     .title = "Volume",
     .key = 'V',
     .purpose = "Cut and fill within an outline",
     .hint = outlineHint,
     .geometry = Geometry::Outline,
     .fewestPoints = 3,
     .mostPoints = mostCorners,
     .headline = "net",
     .settings = {.base = true},
     .file = Export::TerrainGeoTiff,
     .cost = 2,
     .compute = answerVolume},
    {.kind = Kind::Profile,
     .name = "profile",
     .title = "Profile",
     .key = 'H',
     .purpose = "The heights along a line",
     .hint = lineHint,
     .geometry = Geometry::Line,
     .fewestPoints = 2,
     .mostPoints = mostCorners,
     .headline = "length",
     .file = Export::ProfileCsv,
     .cost = 1,
     .compute = answerProfile},
    {.kind = Kind::Sight,
     .name = "sight",
     .title = "Sight",
     .key = 'O',
     .purpose = "Whether one place is seen from another",
     .hint = "Click where the eye stands, then what it looks at.",
     .geometry = Geometry::Line,
     .fewestPoints = 2,
     .mostPoints = 2,
     .headline = "length",
     .settings = {.eyeAndTarget = true},
     .needsHeights = true,
     .cost = 2,
     .compute = answerSight},
    {.kind = Kind::Viewshed,
     .name = "viewshed",
     .title = "Viewshed",
     .key = 'U',
     .purpose = "All that is seen from one place",
     .hint = "Click where the eye stands.",
     .geometry = Geometry::Point,
     .fewestPoints = 1,
     .mostPoints = 1,
     .headline = "seen_area",
     .settings = {.eyeAndTarget = true, .radius = true},
     .needsHeights = true,
     .file = Export::ViewshedGeoTiff,
     .cost = 3,
     .compute = answerViewshed},
    {.kind = Kind::Route,
     .name = "route",
     .title = "Route",
     .key = 'T',
     .purpose = "The shortest way under a slope limit",
     .hint = "Click the start, then the goal.",
     .geometry = Geometry::Line,
     .fewestPoints = 2,
     .mostPoints = 2,
     .headline = "length",
     .settings = {.maxSlope = true},
     .needsHeights = true,
     .file = Export::RouteGeoJson,
     .cost = 4,
     .compute = answerRoute},
});

}  // namespace

std::span<const ToolFacts> allTools() {
    return toolRegistry;
}

const ToolFacts& factsOf(Kind kind) {
    const auto* found = std::ranges::find(toolRegistry, kind, &ToolFacts::kind);
    assert(found != toolRegistry.end());
    return *found;
}

std::optional<Kind> findKind(std::string_view name) {
    const auto* found = std::ranges::find(toolRegistry, name, &ToolFacts::name);
    return found == toolRegistry.end() ? std::nullopt : std::optional(found->kind);
}

}  // namespace geodrape::analysis
