#include "geo/box.hpp"

#include <glm/geometric.hpp>

namespace geodrape::geo {

std::array<glm::dvec3, 8> Box::corners() const {
    std::array<glm::dvec3, 8> all{};
    for (size_t i = 0; i < all.size(); ++i) {
        all[i] = {i & 1U ? max.x : min.x, i & 2U ? max.y : min.y, i & 4U ? max.z : min.z};
    }
    return all;
}

OrientedBox OrientedBox::around(std::span<const glm::dvec3> points, const glm::dmat3& axes) {
    Box local;
    for (const glm::dvec3& point : points) local.include(point * axes);
    return {axes * local.centre(), axes, local.size() / 2.0};
}

std::array<glm::dvec3, 8> OrientedBox::corners() const {
    std::array<glm::dvec3, 8> all = Box{-halfSize, halfSize}.corners();
    for (glm::dvec3& corner : all) corner = centre + axes * corner;
    return all;
}

double OrientedBox::halfExtentAlong(const glm::dvec3& direction) const {
    return glm::dot(glm::abs(direction * axes), halfSize);
}

double OrientedBox::distanceTo(const glm::dvec3& point) const {
    return glm::length(glm::max(glm::abs((point - centre) * axes) - halfSize, 0.0));
}

}  // namespace geodrape::geo
