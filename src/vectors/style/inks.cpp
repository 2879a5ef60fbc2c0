#include "vectors/style/inks.hpp"

#include <algorithm>
#include <glm/common.hpp>

namespace geodrape {
namespace {

float logOf(float distanceM) {
    return std::log2(std::clamp(distanceM, 1e-6F, 1e15F));
}

Ink makeDrawStyle(const glm::vec4& colour, const Sizes& width, const Showing& showing) {
    Ink ink{.colour = colour, .beyond = logOf(showing.beyondM), .within = logOf(showing.withinM)};
    for (int i = 0; i < 4; ++i) {
        const size_t stop = std::min<size_t>(i, width.stops.size() - 1);
        // Spare stops go on outwards, so that no two are at one distance.
        ink.stopDistances[i] = logOf(width.stops[stop].distanceM) + static_cast<float>(i - stop);
        ink.stopWidths[i] = std::log2(std::max(width.stops[stop].px, 0.01F));
    }
    return ink;
}

}  // namespace

std::vector<Ink> makeInks(const VectorStyle& style, bool byNight) {
    const auto colourOf = [byNight](const std::optional<Tone>& tone) {
        const Rgba colour = tone ? tone->at(byNight) : Rgba{};
        return glm::vec4(colour[0], colour[1], colour[2], colour[3]) / 255.0F;
    };
    const glm::vec4 paper = byNight ? glm::vec4(0.11, 0.13, 0.16, 1) : glm::vec4(0.96, 0.95, 0.93, 1);
    const auto faded = [&](Ink ink) {
        ink.colour = glm::vec4(glm::vec3(glm::mix(ink.colour, paper, 0.5F)), ink.colour.a);
        return ink;
    };

    std::vector<Ink> inks;
    for (const StyleClass& one : style.classes) {
        Ink line = makeDrawStyle(colourOf(one.colour), one.width, one.showing);
        line.evenness = one.liesFlat ? 0 : 1;
        Ink casing = line;
        casing.colour = colourOf(one.casing);
        casing.rimPx = one.casingPx;
        casing.within = std::min(line.within, logOf(one.casingWithinM));
        if (one.dashesPx) std::tie(line.dashPx, line.gapPx) = std::pair((*one.dashesPx)[0], (*one.dashesPx)[1]);
        // A building's outline is a detail, and goes when a casing would.
        if (one.walls) line.within = casing.within;
        Ink tunnelCasing = casing;
        if (!one.dashesPx) std::tie(tunnelCasing.dashPx, tunnelCasing.gapPx) = std::pair(5.0F, 4.0F);
        const Ink dot = makeDrawStyle(line.colour, Sizes(one.dotPx), one.showing);
        Ink dotRim = dot;
        dotRim.colour = one.casing ? casing.colour : glm::vec4(1);
        dotRim.rimPx = one.casing ? one.casingPx : one.dotPx / 6;

        // In the order of DrawRole. An area's fringe is a line of no width in the fill's own draw style.
        inks.insert(inks.end(), {makeDrawStyle(colourOf(one.fill), Sizes(0), one.showing), line, casing, faded(line),
                                 one.dashesPx ? faded(casing) : tunnelCasing, dot, dotRim,
                                 makeDrawStyle(colourOf(one.walls), Sizes(1), {0, one.wallsWithinM})});
    }
    return inks;
}

}  // namespace geodrape
