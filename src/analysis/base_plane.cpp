#include "analysis/base_plane.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace geodrape::analysis {

std::optional<BasePlane> fitPlane(std::span<const glm::dvec3> corners) {
    if (corners.size() < 3) return std::nullopt;
    const auto count = static_cast<double>(corners.size());
    glm::dvec3 mean(0);
    for (const glm::dvec3& corner : corners) mean += corner / count;
    glm::dmat2 spread(0);
    glm::dvec2 rises(0);
    for (const glm::dvec3& corner : corners) {
        const glm::dvec2 offset(corner - mean);
        spread += glm::outerProduct(offset, offset);
        rises += offset * (corner.z - mean.z);
    }
    if (glm::determinant(spread) <= 1e-8 * std::pow(spread[0].x + spread[1].y, 2)) return std::nullopt;
    BasePlane plane{.slopes = glm::inverse(spread) * rises};
    plane.heightM = mean.z - glm::dot(plane.slopes, glm::dvec2(mean));
    double squares = 0;
    for (const glm::dvec3& corner : corners) squares += std::pow(corner.z - plane.heightAtM(corner), 2);
    plane.misfitM = std::sqrt(squares / count);
    return plane;
}

}  // namespace geodrape::analysis
