#pragma once

#include <memory>

#include "geo/crs_transform.hpp"
#include "vectors/feature_set.hpp"

namespace geodrape {

/// Takes features from their file's coordinates to Mercator.
class MapProjector {
public:
    /// WGS84, which needs no database.
    static Crs degrees();
    /// Whether most of its features lie within the range of longitudes and latitudes.
    static bool mayBeDegrees(const FeatureTable& table);

    /// The table has a feature. Throws InputError where there is no way to WGS84.
    MapProjector(const Crs& crs, const FeatureTable& table);

    /// Long segments are divided, so that they keep their course. A line over 180 degrees goes on beyond the map's
    /// edge. Returns how many features had a point with no place on Earth, and were left out.
    size_t project(FeatureTable& table) const;

private:
    /// False if a point has no place.
    bool project(std::span<const glm::dvec2> points, Shape shape, Ring& projected) const;

    std::unique_ptr<CrsTransform> transform_;
    bool isGeographic_;
    /// In the file's units.
    double longestSegment_;
};

/// Around a file's features, the short way round.
GeoBox boxAround(const FeatureSet& features);

}  // namespace geodrape
