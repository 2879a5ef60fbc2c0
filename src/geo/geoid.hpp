#pragma once

#include <memory>

namespace geodrape::geo {

/// The EGM96 geoid, which is mean sea level, read from PROJ's grid. Thread-safe.
class Geoid {
public:
    /// Throws InputError where the grid is not installed.
    Geoid();
    ~Geoid();
    Geoid(const Geoid&) = delete;
    Geoid& operator=(const Geoid&) = delete;

    /// The geoid undulation: the height of sea level above the WGS84 ellipsoid. NaN for invalid coordinates.
    double seaOverEllipsoidM(double latDeg, double lonDeg) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::geo
