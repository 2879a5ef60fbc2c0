#pragma once

#include "geo/crs_transform.hpp"

namespace geodrape::tiles {

/// Transforms between a raster's coordinate system and WGS84, by the same operations as a cloud or a vector file.
/// Thread-safe.
class RasterProjection {
public:
    /// `own` is the raster's CRS and location. `site`, the datum that all layers share, may be null. Throws InputError,
    /// which does not name the file.
    RasterProjection(geo::Site own, const geo::Site* site);

    // These transform in place. A point that cannot be transformed becomes NaN.
    void toDegrees(std::span<double> x, std::span<double> y) const;
    void fromDegrees(std::span<double> x, std::span<double> y) const;

    const geo::Site& own() const { return own_; }
    const std::shared_ptr<const geo::CrsTransform>& transform() const { return transform_; }

private:
    geo::Site own_;
    /// 360 degrees in the system's unit; zero unless it is geographic.
    double fullTurn_;
    std::shared_ptr<const geo::CrsTransform> transform_;
};

}  // namespace geodrape::tiles
