#include "scene/relief.hpp"

#include <cmath>

#include "geo/wgs84.hpp"

namespace geodrape::scene {

glm::vec3 Relief::towardsSun() const {
    const double azimuth = geo::toRadians(sunAzimuthDeg);
    const double elevation = geo::toRadians(sunElevationDeg);
    return {std::sin(azimuth) * std::cos(elevation), std::cos(azimuth) * std::cos(elevation), std::sin(elevation)};
}

}  // namespace geodrape::scene
