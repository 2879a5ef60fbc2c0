#include "vectors/labels/label_placer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <unordered_map>
#include <unordered_set>

#include "vectors/feature_set.hpp"
#include "vectors/labels/label_layout.hpp"

namespace geodrape {
namespace {

// In pixels of an ordinary display.
constexpr double haloPx = 1.5;
constexpr double repeatPx = 280;
/// Hysteresis: a label needs more padding to appear than to stay, so that it does not flicker.
constexpr double roomToComePx = 7;
constexpr double roomToStayPx = 3;
/// Ground that is seen more obliquely is a thin band on screen, with no room for a street's name.
constexpr double leastSlant = 0.07;
constexpr size_t mostShown = 600;

struct Candidate {
    const LabelOffer* offer;
    std::shared_ptr<const Label> label;
    /// The current opacity, if the label is already shown.
    double opacity = 0;
    bool hadPlace = false;
    bool isOffered = true;
};

struct Spot {
    glm::dvec3 earth;
    glm::dvec2 px;
    double distanceM;
    /// The anchor's height, if it stands on a mesh or cloud.
    std::optional<double> fileM;
};

Rgba faded(Rgba colour, double opacity) {
    colour[3] = static_cast<uint8_t>(std::lround(colour[3] * opacity));
    return colour;
}

}  // namespace

/// The state of one frame's label placement.
class LabelPlacer::Round {
public:
    Round(const Sight& sight, const Surfaces& surfaces) : sight_(sight), view_(sight.view), surfaces_(surfaces) {}

    /// Tries to place a label. Returns it if it is to be drawn, whether placed or fading out.
    std::optional<Shown> consider(const Candidate& candidate, double fadeStep) {
        const Label& label = *candidate.label;
        const LabelClass& style = candidate.offer->style->labels[label.labelClass];
        const std::optional<Spot> spot = spotOf(label);
        if (!spot) return std::nullopt;
        const double slack = candidate.hadPlace ? 1.05 : 1;
        bool hasPlace = candidate.isOffered && placed_ < mostShown && spot->distanceM < style.showing.withinM * slack &&
                        spot->distanceM * slack >= style.showing.beyondM && !isRepeat(label, spot->px) &&
                        grid_.isFree({spot->px, spot->px});
        if (!hasPlace && candidate.opacity <= fadeStep) return std::nullopt;

        const auto emPx = static_cast<float>(style.size.at(spot->distanceM) * sight_.displayScale);
        const std::optional<LabelLayout> layout = layOut(label, style, *spot, emPx);
        if (!layout) return std::nullopt;
        hasPlace = hasPlace && fits(*layout, spot->px, candidate.hadPlace) && !isBehindGround(*spot);
        if (hasPlace) take(label, *layout, spot->px);
        const double opacity = std::min(candidate.opacity + (hasPlace ? fadeStep : -fadeStep), 1.0);
        if (!hasPlace && opacity <= 0) return std::nullopt;
        addBillboards(candidate, style, *layout, *spot, emPx, opacity * candidate.offer->opacity);
        return Shown{candidate.offer->layer, candidate.label, opacity, hasPlace};
    }

    std::vector<Billboard> billboards;

private:
    std::optional<Spot> spotOf(const Label& label) const {
        const std::optional<double> fileM = surfaces_.fileM(label.anchor);
        if (!fileM && !surfaces_.hasGlobe) return std::nullopt;
        const Geodetic place = placeAt(label.anchor, fileM ? *fileM : surfaces_.groundM(label.anchor));
        const glm::dvec3 earth = toEcef(place);
        const double depthM = view_.depthOf(earth);
        if (depthM <= 0) return std::nullopt;
        const glm::dvec2 px = view_.project(earth);
        if (!picture_.grown(100).owns(px)) return std::nullopt;
        const double distanceM = glm::distance(view_.eye(), earth);
        if (view_.behindHorizon(distanceM, place.heightM, std::min(place.heightM, 0.0))) return std::nullopt;
        const double slant = std::abs(glm::dot(view_.eye() - earth, upAt(place))) / distanceM;
        // At the Earth's limb, names would stick out into space.
        const bool isCrowded = slant < (depthM > 1e6 ? 0.3 : leastSlant) && (depthM > 1e6 || !label.path.empty());
        return isCrowded ? std::nullopt : std::optional(Spot{earth, px, sight_.styleDistanceM(depthM, slant), fileM});
    }

    /// The depth buffer decides visibility, but a label behind a hill should not take space from others.
    bool isBehindGround(const Spot& spot) const {
        constexpr int steps = 12;
        const double marginM = 8 * view_.depthOf(spot.earth) / view_.focalPx();
        for (int step = 1; surfaces_.hasGlobe && !spot.fileM && step < steps; ++step) {
            const double share = static_cast<double>(step * step) / (steps * steps);
            const Geodetic place = toGeodetic(glm::mix(spot.earth, view_.eye(), share));
            if (surfaces_.groundM(toMercator(place.latDeg, place.lonDeg)) > place.heightM + marginM) return true;
        }
        return false;
    }

    bool isRepeat(const Label& label, const glm::dvec2& px) const {
        const auto [first, last] = texts_.equal_range(label.textHash);
        return std::any_of(first, last, [&](const auto& other) {
            return glm::distance(other.second, px) < repeatPx * sight_.displayScale;
        });
    }

    std::optional<LabelLayout> layOut(const Label& label, const LabelClass& style, const Spot& spot, float emPx) const {
        if (label.path.empty()) {
            const bool hasIcon = label.picture != nullptr && !style.isSign;
            const float iconPx = hasIcon ? -label.picture->cornerEm.y * emPx - 0.1F * emPx : 0.45F * emPx;
            // A dot is on the ground, and the name goes under it.
            const bool isBelow = hasIcon || (label.hasDot && !style.isSign);
            LabelLayout layout = layOutUpright(label.text, emPx, isBelow ? std::optional(iconPx) : std::nullopt);
            if (hasIcon) layout.boxes.push_back({glm::dvec2(-iconPx), glm::dvec2(iconPx)});
            if (style.isSign) layout.boxes[0] = layout.boxes[0].grown(0.4 * emPx);
            return layout;
        }
        // Outwards from the anchor, only as far as the text reaches.
        std::vector<glm::dvec2> line{{0, 0}};
        size_t anchorIndex = 0;
        for (const int way : {-1, 1}) {
            double lengthPx = 0;
            for (size_t i = label.anchorIndex + way; i < label.path.size(); i += way) {
                if (lengthPx > (label.text.sizeEm.x / 2 + 1) * emPx) break;
                const glm::dvec2 mercator = label.anchor + glm::dvec2(label.path[i]);
                // Roofs and trees beside a street would throw its name about: on a file it stays level.
                const glm::dvec3 earth =
                    toEcef(placeAt(mercator, spot.fileM ? *spot.fileM : surfaces_.groundM(mercator)));
                if (view_.depthOf(earth) <= 0) break;
                const glm::dvec2 px = view_.project(earth) - spot.px;
                lengthPx += glm::distance(line.back(), px);
                line.push_back(px);
            }
            if (way == 1) break;
            std::ranges::reverse(line);
            anchorIndex = line.size() - 1;
        }
        return layOutAlong(label.text, emPx, line, anchorIndex);
    }

    bool fits(const LabelLayout& layout, const glm::dvec2& px, bool hadPlace) const {
        const double roomPx = (hadPlace ? roomToStayPx : roomToComePx) * sight_.displayScale;
        return std::ranges::all_of(layout.boxes, [&](const Rect& box) {
            const Rect there{box.min + px, box.max + px};
            return (hadPlace || picture_.holds(there)) && grid_.isFree(there.grown(roomPx));
        });
    }

    void take(const Label& label, const LabelLayout& layout, const glm::dvec2& px) {
        for (const Rect& box : layout.boxes) grid_.take({box.min + px, box.max + px});
        texts_.emplace(label.textHash, px);
        ++placed_;
    }

    void addBillboards(const Candidate& candidate, const LabelClass& style, const LabelLayout& layout, const Spot& spot,
                       float emPx, double opacity) {
        const glm::vec3 anchor((spot.earth - view_.eye()) * view_.axes());
        // A name stands among the buildings and trees of its place, and is not hidden by those.
        const auto leewayM = static_cast<float>(45 + 30 * anchor.z / view_.focalPx());
        const Rgba ink = faded(style.colour.at(candidate.offer->byNight), opacity);
        const Rgba halo = faded(style.halo.at(candidate.offer->byNight), opacity * opacity);
        const auto scale = static_cast<float>(sight_.displayScale);
        const float weightPx = 0.008F * emPx;
        const float haloWidthPx = std::min(weightPx + static_cast<float>(haloPx) * scale, 0.14F * emPx);
        const auto addText = [&](float growPx, const Rgba& colour) {
            for (const SetGlyph& glyph : layout.glyphs) {
                billboards.push_back(
                    {glyph.image, anchor, glyph.penPx, glyph.direction * emPx, growPx, colour, leewayM});
            }
        };
        const auto addPicture = [&](float growPx, const Rgba& colour) {
            const GlyphImage* picture = candidate.label->picture;
            if (picture != nullptr) billboards.push_back({picture, anchor, {0, 0}, {emPx, 0}, growPx, colour, leewayM});
        };
        addPicture(style.isSign ? 0.8F * scale : haloWidthPx, style.isSign ? faded(ink, 0.6) : halo);
        addPicture(0, style.isSign ? halo : ink);
        if (!style.isSign) addText(haloWidthPx, halo);
        addText(weightPx, ink);
    }

    const Sight& sight_;
    const View& view_;
    const Surfaces& surfaces_;
    Rect picture_{{0, 0}, view_.sizePx()};
    CollisionGrid grid_{view_.sizePx()};
    std::unordered_multimap<uint64_t, glm::dvec2> texts_;
    size_t placed_ = 0;
};

std::vector<Billboard> LabelPlacer::place(std::span<const LabelOffer> offers, const Sight& sight,
                                          const Surfaces& surfaces, double seconds) {
    // A shown label stays while any render tile has its text, so that a change of LOD does not move it.
    std::vector<Candidate> candidates;
    for (const LabelOffer& offer : offers) {
        std::unordered_set<uint64_t> texts;
        std::unordered_set<const Label*> known;
        for (const auto& label : offer.labels) texts.insert(label->textHash);
        for (const Shown& one : shown_) {
            if (one.layer != offer.layer || one.label->labelClass >= offer.style->labels.size()) continue;
            candidates.push_back({&offer, one.label, one.opacity, one.hasPlace, texts.contains(one.label->textHash)});
            known.insert(one.label.get());
        }
        for (const auto& label : offer.labels) {
            if (label->labelClass < offer.style->labels.size() && known.insert(label.get()).second)
                candidates.push_back({&offer, label});
        }
    }
    std::ranges::sort(candidates, {}, [](const Candidate& one) {
        const Label& label = *one.label;
        return std::tuple(one.offer, label.labelClass, !one.hadPlace, label.rank, label.textHash, label.anchor.x);
    });

    Round round(sight, surfaces);
    shown_.clear();
    for (const Candidate& candidate : candidates) {
        if (std::optional<Shown> one = round.consider(candidate, seconds / fadeSeconds))
            shown_.push_back(std::move(*one));
    }
    isFading_ = std::ranges::any_of(shown_, [](const Shown& one) { return one.opacity < 1 || !one.hasPlace; });
    return std::move(round.billboards);
}

}  // namespace geodrape
