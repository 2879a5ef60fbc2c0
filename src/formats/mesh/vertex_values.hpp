#pragma once

#include <cmath>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// False for NaN, and for numbers so large that they can only be damage or a mark for "no value".
inline bool isUsable(const glm::dvec3& position) {
    constexpr double limit = 1e15;
    return std::abs(position.x) < limit && std::abs(position.y) < limit && std::abs(position.z) < limit;
}

/// Rounded and clamped to an unsigned type; NaN becomes 0.
template <class Unsigned>
Unsigned saturated(double value) {
    constexpr Unsigned most = static_cast<Unsigned>(-1);
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is positive.
    return value >= most ? most : value > 0 ? static_cast<Unsigned>(value + 0.5) : 0;
}

/// An opaque colour from channels in the range 0 to 255.
inline Rgba toRgba(const glm::dvec3& channels) {
    return {saturated<uint8_t>(channels.r), saturated<uint8_t>(channels.g), saturated<uint8_t>(channels.b), 255};
}

inline std::array<uint16_t, 3> toPointColour(const glm::dvec3& channels) {
    return {saturated<uint16_t>(channels.r), saturated<uint16_t>(channels.g), saturated<uint16_t>(channels.b)};
}

/// The factor that scales a file's colours to the range 0 to 255. Their type does not say whether the maximum is 1, 255
/// or 65535, so the brightest value decides; for integers it is never 1.
double colourFactor(std::span<const glm::vec3> colours, bool isInteger);
std::vector<Rgba> toRgba(std::span<const glm::vec3> colours, bool isInteger);

/// The mean of the positions that pass isUsable().
glm::dvec3 meanOf(std::span<const glm::dvec3> positions);

}  // namespace geodrape::formats
