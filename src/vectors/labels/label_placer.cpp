#include "vectors/labels/label_placer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <unordered_map>
#include <unordered_set>

#include "vectors/feature_set.hpp"
#include "vectors/labels/label_layout.hpp"

namespace geodrape::vectors {
namespace {

// In pixels of an ordinary display.
constexpr double haloPx = 1.5;
constexpr double repeatPx = 280;
/// Hysteresis: a label needs more padding to appear than to stay, so that it does not flicker.
constexpr double paddingToAppearPx = 7;
constexpr double paddingToStayPx = 3;
/// Ground that is seen more obliquely is a thin band on screen, with no space for a street's name.
constexpr double minLabelSlant = 0.07;
constexpr size_t maxShownLabels = 600;

struct PlacementCandidate {
    const LayerLabels* layerLabels;
    std::shared_ptr<const Label> label;
    /// The current opacity, if the label is already shown.
    double opacity = 0;
    bool hadPlace = false;
    bool isStillListed = true;
};

struct ProjectedAnchor {
    glm::dvec3 earth;
    glm::dvec2 px;
    double distanceM;
    /// The anchor's height, if it stands on a mesh or cloud.
    std::optional<double> fileM;
};

formats::Rgba faded(formats::Rgba colour, double opacity) {
    colour[3] = static_cast<uint8_t>(std::lround(colour[3] * opacity));
    return colour;
}

}  // namespace

/// The state of one frame's label placement.
class LabelPlacer::PlacementPass {
public:
    PlacementPass(const DisplayView& display, const DrapeSurfaces& surfaces)
        : display_(display), view_(display.view), surfaces_(surfaces) {}

    /// Tries to place a label. Returns it if it is to be drawn, whether placed or fading out.
    std::optional<Shown> consider(const PlacementCandidate& candidate, double fadeStep) {
        const Label& label = *candidate.label;
        const LabelClass& style = candidate.layerLabels->style->labels[label.labelClass];
        const std::optional<ProjectedAnchor> projected = projectAnchor(label);
        if (!projected) return std::nullopt;
        const double slack = candidate.hadPlace ? 1.05 : 1;
        bool hasPlace = candidate.isStillListed && placed_ < maxShownLabels &&
                        projected->distanceM < style.visibleRange.withinM * slack &&
                        projected->distanceM * slack >= style.visibleRange.beyondM && !isRepeat(label, projected->px) &&
                        grid_.isFree({projected->px, projected->px});
        if (!hasPlace && candidate.opacity <= fadeStep) return std::nullopt;

        const auto emPx = static_cast<float>(style.size.at(projected->distanceM) * display_.displayScale);
        const std::optional<LabelLayout> layout = layOut(label, style, *projected, emPx);
        if (!layout) return std::nullopt;
        hasPlace = hasPlace && fits(*layout, projected->px, candidate.hadPlace) && !isBehindGround(*projected);
        if (hasPlace) take(label, *layout, projected->px);
        const double opacity = std::min(candidate.opacity + (hasPlace ? fadeStep : -fadeStep), 1.0);
        if (!hasPlace && opacity <= 0) return std::nullopt;
        addBillboards(candidate, style, *layout, *projected, emPx, opacity * candidate.layerLabels->opacity);
        return Shown{candidate.layerLabels->layer, candidate.label, opacity, hasPlace};
    }

    std::vector<Billboard> billboards;

private:
    std::optional<ProjectedAnchor> projectAnchor(const Label& label) const {
        const std::optional<double> fileM = surfaces_.fileM(label.anchor);
        if (!fileM && !surfaces_.hasGlobe) return std::nullopt;
        const geo::Geodetic place = placeAt(label.anchor, fileM ? *fileM : surfaces_.groundM(label.anchor));
        const glm::dvec3 earth = geo::toEcef(place);
        const double depthM = view_.depthOf(earth);
        if (depthM <= 0) return std::nullopt;
        const glm::dvec2 px = view_.project(earth);
        if (!picture_.grown(100).owns(px)) return std::nullopt;
        const double distanceM = glm::distance(view_.eye(), earth);
        if (view_.behindHorizon(distanceM, place.heightM, std::min(place.heightM, 0.0))) return std::nullopt;
        const double slant = std::abs(glm::dot(view_.eye() - earth, geo::upAt(place))) / distanceM;
        // At the Earth's limb, names would stick out into space.
        const bool isCrowded = slant < (depthM > 1e6 ? 0.3 : minLabelSlant) && (depthM > 1e6 || !label.path.empty());
        return isCrowded ? std::nullopt
                         : std::optional(ProjectedAnchor{earth, px, display_.styleDistanceM(depthM, slant), fileM});
    }

    /// The depth buffer decides visibility, but a label behind a hill should not take space from others.
    bool isBehindGround(const ProjectedAnchor& projected) const {
        constexpr int steps = 12;
        const double marginM = 8 * view_.depthOf(projected.earth) / view_.focalPx();
        for (int step = 1; surfaces_.hasGlobe && !projected.fileM && step < steps; ++step) {
            const double share = static_cast<double>(step * step) / (steps * steps);
            const geo::Geodetic place = geo::toGeodetic(glm::mix(projected.earth, view_.eye(), share));
            if (surfaces_.groundM(geo::toMercator(place.latDeg, place.lonDeg)) > place.heightM + marginM) return true;
        }
        return false;
    }

    bool isRepeat(const Label& label, const glm::dvec2& px) const {
        const auto [first, last] = texts_.equal_range(label.textHash);
        return std::any_of(first, last, [&](const auto& other) {
            return glm::distance(other.second, px) < repeatPx * display_.displayScale;
        });
    }

    std::optional<LabelLayout> layOut(const Label& label, const LabelClass& style, const ProjectedAnchor& projected,
                                      float emPx) const {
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
                    geo::toEcef(placeAt(mercator, projected.fileM ? *projected.fileM : surfaces_.groundM(mercator)));
                if (view_.depthOf(earth) <= 0) break;
                const glm::dvec2 px = view_.project(earth) - projected.px;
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
        const double paddingPx = (hadPlace ? paddingToStayPx : paddingToAppearPx) * display_.displayScale;
        return std::ranges::all_of(layout.boxes, [&](const Rect& box) {
            const Rect there{box.min + px, box.max + px};
            return (hadPlace || picture_.holds(there)) && grid_.isFree(there.grown(paddingPx));
        });
    }

    void take(const Label& label, const LabelLayout& layout, const glm::dvec2& px) {
        for (const Rect& box : layout.boxes) grid_.take({box.min + px, box.max + px});
        texts_.emplace(label.textHash, px);
        ++placed_;
    }

    void addBillboards(const PlacementCandidate& candidate, const LabelClass& style, const LabelLayout& layout,
                       const ProjectedAnchor& projected, float emPx, double opacity) {
        const glm::vec3 anchor((projected.earth - view_.eye()) * view_.axes());
        // A name stands among the buildings and trees of its place, and is not hidden by those.
        const auto depthToleranceM = static_cast<float>(45 + 30 * anchor.z / view_.focalPx());
        const formats::Rgba textColour = faded(style.colour.at(candidate.layerLabels->byNight), opacity);
        const formats::Rgba halo = faded(style.halo.at(candidate.layerLabels->byNight), opacity * opacity);
        const auto scale = static_cast<float>(display_.displayScale);
        const float weightPx = 0.008F * emPx;
        const float haloWidthPx = std::min(weightPx + static_cast<float>(haloPx) * scale, 0.14F * emPx);
        const auto addText = [&](float growPx, const formats::Rgba& colour) {
            for (const PlacedGlyph& glyph : layout.glyphs) {
                billboards.push_back(
                    {glyph.image, anchor, glyph.penPx, glyph.direction * emPx, growPx, colour, depthToleranceM});
            }
        };
        const auto addPicture = [&](float growPx, const formats::Rgba& colour) {
            const GlyphImage* picture = candidate.label->picture;
            if (picture != nullptr)
                billboards.push_back({picture, anchor, {0, 0}, {emPx, 0}, growPx, colour, depthToleranceM});
        };
        addPicture(style.isSign ? 0.8F * scale : haloWidthPx, style.isSign ? faded(textColour, 0.6) : halo);
        addPicture(0, style.isSign ? halo : textColour);
        if (!style.isSign) addText(haloWidthPx, halo);
        addText(weightPx, textColour);
    }

    const DisplayView& display_;
    const geo::View& view_;
    const DrapeSurfaces& surfaces_;
    Rect picture_{{0, 0}, view_.sizePx()};
    CollisionGrid grid_{view_.sizePx()};
    std::unordered_multimap<uint64_t, glm::dvec2> texts_;
    size_t placed_ = 0;
};

std::vector<Billboard> LabelPlacer::place(std::span<const LayerLabels> layers, const DisplayView& display,
                                          const DrapeSurfaces& surfaces, double seconds) {
    // A shown label stays while any render tile has its text, so that a change of LOD does not move it.
    std::vector<PlacementCandidate> candidates;
    for (const LayerLabels& layerLabels : layers) {
        std::unordered_set<uint64_t> texts;
        std::unordered_set<const Label*> known;
        for (const auto& label : layerLabels.labels) texts.insert(label->textHash);
        for (const Shown& one : shown_) {
            if (one.layer != layerLabels.layer || one.label->labelClass >= layerLabels.style->labels.size()) continue;
            candidates.push_back(
                {&layerLabels, one.label, one.opacity, one.hasPlace, texts.contains(one.label->textHash)});
            known.insert(one.label.get());
        }
        for (const auto& label : layerLabels.labels) {
            if (label->labelClass < layerLabels.style->labels.size() && known.insert(label.get()).second)
                candidates.push_back({&layerLabels, label});
        }
    }
    std::ranges::sort(candidates, {}, [](const PlacementCandidate& one) {
        const Label& label = *one.label;
        return std::tuple(one.layerLabels, label.labelClass, !one.hadPlace, label.rank, label.textHash, label.anchor.x);
    });

    PlacementPass pass(display, surfaces);
    shown_.clear();
    for (const PlacementCandidate& candidate : candidates) {
        if (std::optional<Shown> one = pass.consider(candidate, seconds / fadeSeconds))
            shown_.push_back(std::move(*one));
    }
    isFading_ = std::ranges::any_of(shown_, [](const Shown& one) { return one.opacity < 1 || !one.hasPlace; });
    return std::move(pass.billboards);
}

}  // namespace geodrape::vectors
