#pragma once

#include <memory>

#include "geo/layer_crs.hpp"
#include "vectors/feature_set.hpp"

namespace geodrape::vectors {

/// Projects features from their file's coordinate system to Web Mercator.
class MapProjector {
public:
    /// WGS 84 longitude and latitude, defined without PROJ's database.
    static geo::Crs degrees();
    /// Whether most of the table's features lie within the range of longitudes and latitudes.
    static bool mayBeDegrees(const formats::FeatureTable& table);

    /// The table must have a feature. `site` may be null. Throws InputError if there is no transformation to WGS 84.
    MapProjector(const geo::Crs& crs, const formats::FeatureTable& table, const geo::Site* site);

    const std::shared_ptr<const geo::LayerCrs>& crs() const { return crs_; }

    /// Projects in place. Long segments are densified, so that they keep their course. A line across the antimeridian
    /// continues beyond the map's edge. Returns how many features were dropped because a point failed to project.
    size_t project(formats::FeatureTable& table) const;

private:
    /// Returns false if a point cannot be projected.
    bool project(std::span<const glm::dvec2> points, formats::Shape shape, Ring& projected) const;

    std::unique_ptr<geo::CrsTransform> transform_;
    std::shared_ptr<const geo::LayerCrs> crs_;
    bool isGeographic_;
    /// The longest segment that is not densified, in the file's units.
    double longestSegment_;
};

/// The bounds of a file's features, across the antimeridian if that is tighter.
geo::GeoBox tightBoxAround(const FeatureSet& features);
/// As tightBoxAround(), with a margin so that even a single point has an extent.
geo::GeoBox boxAround(const FeatureSet& features);

}  // namespace geodrape::vectors
