#pragma once

#include <memory>
#include <optional>
#include <span>

#include "geo/crs.hpp"

namespace geodrape {

/// Takes a system's coordinates, easting or longitude first, to WGS84. Thread-safe.
class CrsTransform {
public:
    /// Chooses the best datum shift for the place `near`, once, so that a file is never torn between two of them.
    /// Throws InputError where there is no way to WGS84.
    CrsTransform(const Crs& crs, const glm::dvec3& near);
    ~CrsTransform();
    CrsTransform(const CrsTransform&) = delete;
    CrsTransform& operator=(const CrsTransform&) = delete;

    /// In place, to longitude and latitude in degrees; NaN for a point with no place. z stays as it is, but for
    /// Earth-centred coordinates, where it becomes metres over the ellipsoid.
    void toLonLat(std::span<glm::dvec3> points) const;
    /// Whether no shift from the datum to WGS84 is known here, so that none is made.
    bool datumIgnored() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Where a point lies, to some hundred metres: with no datum shift, and so with no wait for the database.
std::optional<Geodetic> roughPlace(const Crs& crs, const glm::dvec3& point);

/// How far outside a box a place is, roughly. Zero inside.
double distanceOutsideM(const GeoBox& box, const Geodetic& place);

}  // namespace geodrape
