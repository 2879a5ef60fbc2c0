#include "formats/mesh/vertex_values.hpp"

#include <algorithm>

namespace geodrape::formats {

double colourFactor(std::span<const glm::vec3> colours, bool isInteger) {
    float brightest = 0;
    for (const glm::vec3& colour : colours) brightest = std::max({brightest, colour.r, colour.g, colour.b});
    // Filters and rounding leave values a little over the end of the range.
    if (!isInteger && brightest < 2) return 255;
    return brightest <= 256 ? 1 : 1.0 / 257;
}

std::vector<Rgba> toRgba(std::span<const glm::vec3> colours, bool isInteger) {
    const double factor = colourFactor(colours, isInteger);
    std::vector<Rgba> bytes;
    bytes.reserve(colours.size());
    for (const glm::vec3& colour : colours) bytes.push_back(toRgba(glm::dvec3(colour) * factor));
    return bytes;
}

glm::dvec3 meanOf(std::span<const glm::dvec3> positions) {
    const auto first = std::ranges::find_if(positions, isUsable);
    if (first == positions.end()) return glm::dvec3(0);
    // Summing differences keeps the digits that map coordinates would lose.
    glm::dvec3 sum(0);
    double count = 0;
    for (const glm::dvec3& position : positions) {
        if (!isUsable(position)) continue;
        sum += position - *first;
        ++count;
    }
    return *first + sum / count;
}

}  // namespace geodrape::formats
