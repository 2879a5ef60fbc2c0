#pragma once

#include "geo/crs_transform.hpp"

namespace geodrape {

/// Transforms between a raster's coordinate system and WGS84, by the same operations as a cloud or a vector file.
/// Thread-safe.
class RasterProjection {
public:
    /// `site` may be null. Throws InputError, which does not name the file.
    RasterProjection(Site own, const Site* site);

    // These transform in place. A point that cannot be transformed becomes NaN.
    void toDegrees(std::span<double> x, std::span<double> y) const;
    void fromDegrees(std::span<double> x, std::span<double> y) const;

    const Site& own() const { return own_; }
    const std::shared_ptr<const CrsTransform>& transform() const { return transform_; }

private:
    Site own_;
    /// 360 degrees in the system's unit; zero unless it is geographic.
    double fullTurn_;
    std::shared_ptr<const CrsTransform> transform_;
};

}  // namespace geodrape
