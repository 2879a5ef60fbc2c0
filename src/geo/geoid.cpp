#include "geo/geoid.hpp"

#include <cmath>
#include <limits>
#include <mutex>

#include "base/error.hpp"
#include "geo/proj_context.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::geo {

struct Geoid::State {
    ProjContext proj;
    /// PROJ also finds the grid under its newer name.
    ProjObject shift = proj.create("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1");
    std::mutex mutex;
};

Geoid::Geoid() : state_(std::make_unique<State>()) {
    if (!state_->shift)
        throw InputError("heights over the ellipsoid need the EGM96 grid: install the package proj-data");
}

Geoid::~Geoid() = default;

double Geoid::seaOverEllipsoidM(double latDeg, double lonDeg) const {
    constexpr double nowhere = std::numeric_limits<double>::quiet_NaN();
    if (!std::isfinite(latDeg + lonDeg)) return nowhere;
    const PJ_COORD place = proj_coord(toRadians(std::remainder(lonDeg, 360)), toRadians(latDeg), 0, 0);
    const std::lock_guard lock(state_->mutex);
    const double height = proj_trans(state_->shift.get(), PJ_FWD, place).xyz.z;
    return std::isfinite(height) ? height : nowhere;
}

}  // namespace geodrape::geo
