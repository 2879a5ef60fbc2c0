#pragma once

#include "analysis/surfaces/piece.hpp"

namespace geodrape {

using Pieces = std::span<const std::shared_ptr<const Piece>>;

/// Where a sphere ends that is moved in a straight line, and slides along whatever it meets. It never blocks.
glm::dvec3 slideSphere(Pieces pieces, const glm::dvec3& from, const glm::dvec3& to, double radiusM);

/// How far the ray runs to the first of them.
std::optional<double> castAt(Pieces pieces, Ray ray);

}  // namespace geodrape
