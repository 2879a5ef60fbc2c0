#include "scene/relief.hpp"

#include <cmath>

#include "geo/wgs84.hpp"

namespace geodrape {

glm::vec3 Relief::towardsSun() const {
    const double azimuth = toRadians(sunAzimuthDeg);
    const double elevation = toRadians(sunElevationDeg);
    return {std::sin(azimuth) * std::cos(elevation), std::cos(azimuth) * std::cos(elevation), std::sin(elevation)};
}

}  // namespace geodrape
