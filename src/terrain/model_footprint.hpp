#pragma once

#include <glm/vec2.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::terrain {

/// The area that a mesh or point cloud covers, as a coarse grid with the model's lowest height (its floor) in each
/// cell.
class ModelFootprint {
public:
    /// Builds a footprint from Earth-centred points spread evenly over the model. Null for no points, or a model over
    /// 500 km wide.
    static std::shared_ptr<const ModelFootprint> under(std::span<const glm::dvec3> points);

    double cellM() const { return cellM_; }
    /// The bounding box, grown by `marginM` on every side.
    geo::GeoBox bounds(double marginM) const;
    /// The lowest point of each covered cell, thinned to a few hundred.
    const std::vector<geo::Geodetic>& floorPoints() const { return floorPoints_; }
    /// Lowers a terrain height to the model's floor, blending back to `heightM` within `bankM` outside the footprint.
    /// `up` is the ellipsoid's normal at the place.
    double cutHeightM(const glm::dvec3& up, double heightM, double bankM) const;
    /// The floor's height at a place, or nothing outside the footprint.
    std::optional<double> floorM(const glm::dvec3& up) const;

private:
    glm::dvec2 toPlan(const glm::dvec3& up) const;

    geo::Geodetic middle_;
    glm::dmat3 enu_{1};
    glm::dvec2 cornerM_{0};
    double cellM_ = 1;
    glm::ivec2 size_{1};
    /// For each cell, the floor height (x) of the nearest covered cell and the distance (y) to it.
    std::vector<glm::dvec2> cellsM_;
    std::vector<geo::Geodetic> floorPoints_;
};

/// Lowers the drawn terrain under a model, so that the terrain does not hide the model.
struct TerrainCutout {
    std::shared_ptr<const ModelFootprint> footprint;
    /// The width of the slope from the cut-out's floor back up to the terrain.
    double bankM = 1;

    geo::GeoBox bounds() const { return footprint->bounds(bankM); }
    bool operator==(const TerrainCutout&) const = default;
};

}  // namespace geodrape::terrain
