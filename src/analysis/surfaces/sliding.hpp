#pragma once

#include "analysis/surfaces/piece.hpp"

namespace geodrape {

using Pieces = std::span<const std::shared_ptr<const Piece>>;

/// Moves a sphere in a straight line, sliding it along whatever it meets, and returns where it ends. It loads nothing.
glm::dvec3 slideSphere(Pieces pieces, const glm::dvec3& from, const glm::dvec3& to, double radiusM);

/// The distance to the ray's first hit on any of the leaves.
std::optional<double> castAt(Pieces pieces, Ray ray);

}  // namespace geodrape
