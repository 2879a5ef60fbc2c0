#pragma once

#include <optional>
#include <string_view>
#include <vector>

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

struct KindFacts {
    /// As `geodrape query` and projects have it.
    std::string_view name;
    std::string_view title;
    size_t fewestPoints;
    size_t mostPoints;
};

const KindFacts& factsOf(Measurement::Kind kind);
inline std::string_view kindName(Measurement::Kind kind) {
    return factsOf(kind).name;
}
std::optional<Measurement::Kind> findKind(std::string_view name);

}  // namespace geodrape::analysis
