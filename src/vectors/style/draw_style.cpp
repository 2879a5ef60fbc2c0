#include "vectors/style/draw_style.hpp"

#include <algorithm>
#include <glm/common.hpp>

namespace geodrape::vectors {
namespace {

float logOf(float distanceM) {
    return std::log2(std::clamp(distanceM, 1e-6F, 1e15F));
}

DrawStyle makeDrawStyle(const glm::vec4& colour, const SizeRamp& width, const VisibleRange& visibleRange) {
    DrawStyle drawStyle{.colour = colour, .beyond = logOf(visibleRange.beyondM), .within = logOf(visibleRange.withinM)};
    for (int i = 0; i < 4; ++i) {
        const size_t stop = std::min<size_t>(i, width.stops.size() - 1);
        // Spare stops go on outwards, so that no two are at one distance.
        drawStyle.stopDistances[i] = logOf(width.stops[stop].distanceM) + static_cast<float>(i - stop);
        drawStyle.stopWidths[i] = std::log2(std::max(width.stops[stop].px, 0.01F));
    }
    return drawStyle;
}

}  // namespace

std::vector<DrawStyle> makeDrawStyles(const VectorStyle& style, bool byNight) {
    const auto colourOf = [byNight](const std::optional<DayNightColour>& tone) {
        const formats::Rgba colour = tone ? tone->at(byNight) : formats::Rgba{};
        return glm::vec4(colour[0], colour[1], colour[2], colour[3]) / 255.0F;
    };
    const glm::vec4 paper = byNight ? glm::vec4(0.11, 0.13, 0.16, 1) : glm::vec4(0.96, 0.95, 0.93, 1);
    const auto faded = [&](DrawStyle drawStyle) {
        drawStyle.colour = glm::vec4(glm::vec3(glm::mix(drawStyle.colour, paper, 0.5F)), drawStyle.colour.a);
        return drawStyle;
    };

    std::vector<DrawStyle> drawStyles;
    for (const StyleClass& one : style.classes) {
        DrawStyle line = makeDrawStyle(colourOf(one.colour), one.width, one.visibleRange);
        line.evenness = one.liesFlat ? 0 : 1;
        DrawStyle casing = line;
        casing.colour = colourOf(one.casing);
        casing.rimPx = one.casingPx;
        casing.within = std::min(line.within, logOf(one.casingWithinM));
        if (one.dashesPx) std::tie(line.dashPx, line.gapPx) = std::pair((*one.dashesPx)[0], (*one.dashesPx)[1]);
        // A building's outline is a detail, and goes when a casing would.
        if (one.walls) line.within = casing.within;
        DrawStyle tunnelCasing = casing;
        if (!one.dashesPx) std::tie(tunnelCasing.dashPx, tunnelCasing.gapPx) = std::pair(5.0F, 4.0F);
        const DrawStyle dot = makeDrawStyle(line.colour, SizeRamp(one.dotPx), one.visibleRange);
        DrawStyle dotRim = dot;
        dotRim.colour = one.casing ? casing.colour : glm::vec4(1);
        dotRim.rimPx = one.casing ? one.casingPx : one.dotPx / 6;

        // In the order of DrawRole. An area's fringe is a line of no width in the fill's own draw style.
        drawStyles.insert(drawStyles.end(),
                          {makeDrawStyle(colourOf(one.fill), SizeRamp(0), one.visibleRange), line, casing, faded(line),
                           one.dashesPx ? faded(casing) : tunnelCasing, dot, dotRim,
                           makeDrawStyle(colourOf(one.walls), SizeRamp(1), {0, one.wallsWithinM})});
    }
    return drawStyles;
}

}  // namespace geodrape::vectors
