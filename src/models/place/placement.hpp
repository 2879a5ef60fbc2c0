#pragma once

#include <glm/mat4x4.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::models {

enum class UpAxis { Z, Y };
/// The vertical datum of a file's z: mean sea level (orthometric heights) or the ellipsoid.
enum class HeightDatum { Sea, Ellipsoid };

/// The user's manual move, rotation and scale of a model, about its pivot: the bottom centre of its trimmed bounds (its
/// extent without outliers).
struct HandPlacement {
    /// Where the pivot goes.
    geo::Geodetic pivot;
    /// The rotation about the vertical, clockwise when seen from above.
    double turnDeg = 0;
    /// The rotations about the east axis and the north axis, to level a tilted scan.
    glm::dvec2 tiltDeg{0};
    double scale = 1;
    /// The pivot in file coordinates. Placement::hand fills it in, so that a saved move still holds for a subset of the
    /// same files, whose trimmed bounds differ.
    std::optional<glm::dvec3> filePivot;

    bool operator==(const HandPlacement&) const = default;
};

/// The user's georeferencing options. Whatever is left empty is read from the file and its sidecars, or guessed.
struct PlacingOptions {
    /// An EPSG code, WKT, a PROJ string or the path of a .prj file.
    std::string crs;
    /// Where the file's 0, 0, 0 lies, for coordinates that are east, north and up of it.
    std::optional<geo::Geodetic> origin;
    /// A box of longitudes and latitudes to stretch the file over.
    std::optional<geo::GeoBox> bounds;
    std::optional<UpAxis> up;
    std::optional<HeightDatum> heights;
    /// Metres in one unit of the file's z.
    std::optional<double> zUnitM;
    /// Added to the file's coordinates once z is up, in place of the offset from a sidecar.
    std::optional<glm::dvec3> offset;
    std::optional<HandPlacement> hand;
    /// Whether the file's x is the northing or latitude.
    std::optional<bool> northingFirst;

    bool operator==(const PlacingOptions&) const = default;
};

/// Transforms file coordinates to model space, a Cartesian frame with one unit on all axes. Thread-safe.
class Projection {
public:
    virtual ~Projection() = default;

    /// Transforms in place, to within a millimetre; fast for points that lie close together.
    /// A point that cannot be transformed becomes NaN.
    virtual void apply(std::span<glm::dvec3> points) const = 0;
};

struct BaseTransform;

/// Where a model is on Earth: ECEF = toEarth * projection(file coordinates). Manual moves change only `toEarth`, so
/// that no geometry is loaded again while the user drags.
struct Placement {
    std::shared_ptr<const Projection> projection;
    /// A similarity transform: rotation, uniform scale and translation.
    glm::dmat4 toEarth{1};
    /// False for a file that is not georeferenced. Its pivot is then put at sea level at latitude and longitude 0.
    bool known = false;

    /// The CRS's code, such as "EPSG:28992", or else its name. Empty without a CRS.
    std::string crs;
    std::string crsName;
    /// For the user: where each part of the placement came from, and each guess.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    /// The file's extent without outliers, Earth-centred, with axes east, north and up.
    geo::OrientedBox trimmedBounds;
    /// The height range of the trimmed bounds, above sea level.
    double lowestM = 0;
    double highestM = 0;
    /// The manual move in force. If there is none, it holds values that would change nothing.
    HandPlacement hand;

    /// The settings in force, taken from the options, else from the file, else guessed.
    UpAxis up = UpAxis::Z;
    HeightDatum heights = HeightDatum::Sea;
    double zUnitM = 1;
    glm::dvec3 offset{0};
    bool northingFirst = false;
    /// The ChunkTree::axisScale that the file's LOD tree should be built with.
    glm::dvec3 axisScale{1};
    /// The georeferencing before the manual move.
    std::shared_ptr<const BaseTransform> baseTransform;
};

/// Places generated data whose coordinates are metres east, north and up of `origin`.
Placement placeOnTangentPlane(const geo::Box& trimmedBounds, const geo::Geodetic& origin);

/// The same placement with another manual move, or with none. Instant. Throws InputError for an invalid move.
Placement withHand(const Placement& placement, const std::optional<HandPlacement>& hand);

}  // namespace geodrape::models
