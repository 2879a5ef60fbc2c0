#pragma once

#include <glm/vec4.hpp>

#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

/// The parts of a style class that are drawn. Each has its own DrawStyle.
enum class DrawRole : uint16_t { Fill, Line, Casing, TunnelLine, TunnelCasing, Dot, DotRim, Wall, Count };

/// The index into the result of makeDrawStyles().
constexpr uint16_t drawStyleIndex(uint16_t styleClass, DrawRole role) {
    return static_cast<uint16_t>(styleClass * static_cast<uint16_t>(DrawRole::Count) + static_cast<uint16_t>(role));
}

/// The colour, width, dashes and distance range of one DrawRole of a class, as shaders/draw_style.glsl reads them.
/// Vertices hold only an index, so a colour can change without rebuilding any geometry. Distances and widths are
/// logarithms to base 2.
struct DrawStyle {
    glm::vec4 colour{0};
    /// The four stops of the width's SizeRamp.
    glm::vec4 stopDistances{0};
    glm::vec4 stopWidths{0};
    /// Extra width on each side, for a casing.
    float rimPx = 0;
    float dashPx = 1;
    float gapPx = 0;
    /// 1 keeps a line's width constant on screen; 0 lays the line flat on the ground.
    float evenness = 1;
    /// The range of style distances in which it is drawn; see VisibleRange.
    float beyond = 0;
    float within = 0;
    glm::vec2 unused{0};

    bool operator==(const DrawStyle&) const = default;
};
static_assert(sizeof(DrawStyle) == 5 * sizeof(glm::vec4));

std::vector<DrawStyle> makeDrawStyles(const VectorStyle& style, bool byNight);

}  // namespace geodrape::vectors
