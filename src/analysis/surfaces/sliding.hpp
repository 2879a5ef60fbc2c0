#pragma once

#include "analysis/surfaces/leaf_bvh.hpp"

namespace geodrape::analysis {

using LeafBvhs = std::span<const std::shared_ptr<const LeafBvh>>;

/// Moves a sphere in a straight line, sliding it along whatever it meets, and returns where it ends. It loads nothing.
glm::dvec3 slideSphere(LeafBvhs leaves, const glm::dvec3& from, const glm::dvec3& to, double radiusM);

/// The distance to the ray's first hit on any of the leaves.
std::optional<double> castAt(LeafBvhs leaves, Ray ray);

}  // namespace geodrape::analysis
