#pragma once

#include <memory>

#include "geo/layer_crs.hpp"
#include "vectors/feature_set.hpp"

namespace geodrape {

/// Takes features from their file's coordinates to Mercator.
class MapProjector {
public:
    /// WGS84, which needs no database.
    static Crs degrees();
    /// Whether most of its features lie within the range of longitudes and latitudes.
    static bool mayBeDegrees(const FeatureTable& table);

    /// The table has a feature. `site` may be null. Throws InputError where there is no way to WGS84.
    MapProjector(const Crs& crs, const FeatureTable& table, const Site* site);

    const std::shared_ptr<const LayerCrs>& crs() const { return crs_; }

    /// Long segments are divided, so that they keep their course. A line over 180 degrees goes on beyond the map's
    /// edge. Returns how many features had a point with no place on Earth, and were left out.
    size_t project(FeatureTable& table) const;

private:
    /// False if a point has no place.
    bool project(std::span<const glm::dvec2> points, Shape shape, Ring& projected) const;

    std::unique_ptr<CrsTransform> transform_;
    std::shared_ptr<const LayerCrs> crs_;
    bool isGeographic_;
    /// In the file's units.
    double longestSegment_;
};

/// Around a file's features, the short way round.
GeoBox tightBoxAround(const FeatureSet& features);
/// The same with a margin, so that even a single point has some ground round it.
GeoBox boxAround(const FeatureSet& features);

}  // namespace geodrape
