#pragma once

#include <glm/mat4x4.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape {

enum class UpAxis { Z, Y };
enum class HeightDatum { Sea, Ellipsoid };

/// Moves made on the map, about the pivot: the middle of the bottom of the file's core.
struct HandPlacement {
    /// Where the pivot goes.
    Geodetic pivot;
    /// Clockwise from above.
    double turnDeg = 0;
    /// About the east axis and the north axis, to level a tilted scan.
    glm::dvec2 tiltDeg{0};
    double scale = 1;
    /// The pivot in the file's coordinates. Placement::hand fills it in, so that saved moves still hold for a part
    /// of the same files, whose core is another.
    std::optional<glm::dvec3> filePivot;

    bool operator==(const HandPlacement&) const = default;
};

/// What the user says of a file's place. Whatever is left empty is read from the file and its side files, or guessed.
struct PlacingOptions {
    /// An EPSG code, WKT, a PROJ string or the path of a .prj file.
    std::string crs;
    std::optional<Geodetic> origin;
    std::optional<GeoBox> bounds;
    std::optional<UpAxis> up;
    std::optional<HeightDatum> heights;
    /// Metres in one unit of the file's z.
    std::optional<double> zUnitM;
    /// Added to the file's coordinates once z is up, in place of the offset from a side file.
    std::optional<glm::dvec3> offset;
    std::optional<HandPlacement> hand;
    /// Whether the file's x is the northing or latitude.
    std::optional<bool> northingFirst;

    bool operator==(const PlacingOptions&) const = default;
};

/// Takes a file's coordinates to model space, which is equally long on all axes. Thread-safe.
class Projection {
public:
    virtual ~Projection() = default;

    /// In place, within a millimetre, and fast for points that lie close together. A point with no place becomes NaN.
    virtual void apply(std::span<glm::dvec3> points) const = 0;
};

/// How a file stands before any move by hand.
struct Footing;

/// Where a file stands: Earth-centred = toEarth * projection(file coordinates).
/// Moves by hand change only `toEarth`, so that no chunk is loaded again while the user drags.
struct Placement {
    std::shared_ptr<const Projection> projection;
    /// A rotation, one scale and a shift.
    glm::dmat4 toEarth{1};
    /// False for a file with no known place, which stands with its pivot on the sea at latitude and longitude 0.
    bool known = false;

    /// "EPSG:28992" where there is a code, else its name. Empty without a CRS.
    std::string crs;
    std::string crsName;
    /// Sentences: where each part of the placement came from, and each guess.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    /// Around the file's core, Earth-centred, with axes east, north and up.
    OrientedBox core;
    /// Of the core, over the sea.
    double lowestM = 0;
    double highestM = 0;
    /// The moves in force; with none made, those that would change nothing.
    HandPlacement hand;

    /// What was decided, by the options or else by the file and by guessing.
    UpAxis up = UpAxis::Z;
    HeightDatum heights = HeightDatum::Sea;
    double zUnitM = 1;
    glm::dvec3 offset{0};
    bool northingFirst = false;
    /// What the file's tree should have as ChunkTree::axisScale.
    glm::dvec3 axisScale{1};
    std::shared_ptr<const Footing> footing;
};

/// For made-up data, in metres east, north and up of `origin`.
Placement placeOnTangentPlane(const Box& core, const Geodetic& origin);

/// The same placement under other moves by hand, or under none. Instant. Throws InputError for impossible moves.
Placement withHand(const Placement& placement, const std::optional<HandPlacement>& hand);

}  // namespace geodrape
