#pragma once

#include <glm/vec4.hpp>

#include "vectors/style/vector_style.hpp"

namespace geodrape {

/// The parts of a style class that are drawn. Each has its own DrawStyle.
enum class InkRole : uint16_t { Fill, Line, Casing, TunnelLine, TunnelCasing, Dot, DotRim, Wall, Count };

/// The index into the result of makeDrawStyles().
constexpr uint16_t inkOf(uint16_t styleClass, InkRole role) {
    return static_cast<uint16_t>(styleClass * static_cast<uint16_t>(InkRole::Count) + static_cast<uint16_t>(role));
}

/// The colour, width, dashes and distance range of one DrawRole of a class, as shaders/draw_style.glsl reads them.
/// Vertices hold only an index, so a colour can change without rebuilding render tiles. Distances and widths are
/// logarithms to base 2.
struct Ink {
    glm::vec4 colour{0};
    glm::vec4 stopDistances{0};
    glm::vec4 stopWidths{0};
    /// Extra width on each side, for a casing.
    float rimPx = 0;
    float dashPx = 1;
    float gapPx = 0;
    /// 1 keeps a line's width constant on screen; 0 lays the line flat on the ground.
    float evenness = 1;
    float beyond = 0;
    float within = 0;
    glm::vec2 unused{0};

    bool operator==(const Ink&) const = default;
};
static_assert(sizeof(Ink) == 5 * sizeof(glm::vec4));

std::vector<Ink> makeInks(const VectorStyle& style, bool byNight);

}  // namespace geodrape
