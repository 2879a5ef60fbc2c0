#pragma once

#include <glm/vec4.hpp>

#include "vectors/style/vector_style.hpp"

namespace geodrape {

/// The ways in which a class is drawn. Each has an ink.
enum class InkRole : uint16_t { Fill, Line, Casing, TunnelLine, TunnelCasing, Dot, DotRim, Wall, Count };

constexpr uint16_t inkOf(uint16_t styleClass, InkRole role) {
    return static_cast<uint16_t>(styleClass * static_cast<uint16_t>(InkRole::Count) + static_cast<uint16_t>(role));
}

/// As shaders/vector.glsl reads it. Vertices name their ink, so that a colour changes with no block built again.
/// Distances and widths are logarithms to base 2.
struct Ink {
    glm::vec4 colour{0};
    glm::vec4 stopDistances{0};
    glm::vec4 stopWidths{0};
    /// Added on each side.
    float rimPx = 0;
    float dashPx = 1;
    float gapPx = 0;
    /// 1 keeps its width on screen, 0 lies flat.
    float evenness = 1;
    float beyond = 0;
    float within = 0;
    glm::vec2 unused{0};

    bool operator==(const Ink&) const = default;
};
static_assert(sizeof(Ink) == 5 * sizeof(glm::vec4));

std::vector<Ink> makeInks(const VectorStyle& style, bool byNight);

}  // namespace geodrape
