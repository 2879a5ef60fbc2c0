#pragma once

#include <variant>

#include "models/model_facts.hpp"
#include "models/place/place_evidence.hpp"
#include "models/place/placement.hpp"

namespace geodrape::models {

/// Marks a file that is not georeferenced.
struct NoPlace {};

/// What a file's coordinates mean, as decided from the user's options, the file's metadata and the numbers themselves.
/// They become map coordinates in this order: z is turned up, the offset is added, and the easting is put first.
struct Georeference {
    UpAxis up = UpAxis::Z;
    glm::dvec3 offset{0};
    bool northingFirst = false;
    /// What the map coordinates refer to: a coordinate system, the origin of a tangent plane, or a box to stretch the
    /// file over.
    std::variant<NoPlace, geo::Crs, geo::Geodetic, geo::GeoBox> map;
    /// Metres per unit of x and y. Used only on a tangent plane and with NoPlace.
    double localUnitM = 1;
    double zUnitM = 1;
    HeightDatum heights = HeightDatum::Sea;
    /// Whether heights are above the file's own ellipsoid and not WGS84's; see VerticalAxis.
    bool ownEllipsoid = false;
    /// For the user: where each decision came from, and each guess.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    glm::dvec3 toMap(const glm::dvec3& filePoint) const;
    geo::Box toMap(const geo::Box& fileBox) const;
    glm::dvec3 toFile(glm::dvec3 mapPoint) const;
    /// Null unless the map is a coordinate system of this kind.
    const geo::Crs* crs(geo::CrsKind kind) const;
};

/// Throws InputError if the options cannot be followed. Bad georeferencing in the file gives only a warning.
Georeference decideGeoreference(const geo::Box& trimmedBounds, const PlaceEvidence& evidence,
                                const PlacingOptions& options);

}  // namespace geodrape::models
