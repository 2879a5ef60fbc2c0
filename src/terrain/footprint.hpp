#pragma once

#include <glm/vec2.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape {

/// The ground that a mesh or cloud covers, and the file's lowest surface over it, on a coarse grid.
class Footprint {
public:
    /// From Earth-centred points spread evenly over the file. Null for none, and for a file over 500 km wide.
    static std::shared_ptr<const Footprint> under(std::span<const glm::dvec3> points);

    double cellM() const { return cellM_; }
    /// With so much more all round.
    GeoBox bounds(double marginM) const;
    /// The lowest point of each cell, for up to some hundred cells.
    const std::vector<Geodetic>& floorPoints() const { return floorPoints_; }
    /// The terrain's height once it has given way: no higher than the file, and back to its own within `bankM`.
    double givenWay(const glm::dvec3& up, double heightM, double bankM) const;
    /// The file's lowest surface at a place that it covers.
    std::optional<double> floorM(const glm::dvec3& up) const;

private:
    glm::dvec2 toPlan(const glm::dvec3& up) const;

    Geodetic middle_;
    glm::dmat3 enu_{1};
    glm::dvec2 cornerM_{0};
    double cellM_ = 1;
    glm::ivec2 size_{1};
    /// For each cell, the nearest floor's height and distance.
    std::vector<glm::dvec2> cellsM_;
    std::vector<Geodetic> floorPoints_;
};

/// A footprint as the terrain heeds it.
struct Clearing {
    std::shared_ptr<const Footprint> footprint;
    double bankM = 1;

    GeoBox bounds() const { return footprint->bounds(bankM); }
    bool operator==(const Clearing&) const = default;
};

}  // namespace geodrape
