#pragma once

#include <memory>

namespace geodrape {

/// Sea level as EGM96 gives it, from PROJ's grid. Thread-safe.
class Geoid {
public:
    /// Throws InputError where the grid is not installed.
    Geoid();
    ~Geoid();
    Geoid(const Geoid&) = delete;
    Geoid& operator=(const Geoid&) = delete;

    /// How far the sea stands over the WGS84 ellipsoid. NaN where there is no such place.
    double seaOverEllipsoidM(double latDeg, double lonDeg) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
