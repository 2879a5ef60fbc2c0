#include "models/place/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "base/error.hpp"
#include "models/place/base_transform.hpp"

namespace geodrape::models {
namespace {

/// Beyond this a double cannot tell one unit from the next.
constexpr double largestCoordinate = 1e16;
/// Nothing is surveyed so far above or below the sea.
constexpr double farthestOffSurfaceM = 100e3;

/// From metres east, north and up of a place to Earth-centred ones.
glm::dmat4 frameAt(const geo::Geodetic& place) {
    glm::dmat4 frame(geo::enuAxes(place));
    frame[3] = glm::dvec4(geo::toEcef(place), 1);
    return frame;
}

/// From model space to metres east, north and up of a pivot other than the base transform's.
glm::dmat4 aboutPivot(const BaseTransform& baseTransform, glm::dvec3 pivot) {
    baseTransform.projection->apply({&pivot, 1});
    if (!std::isfinite(pivot.x)) return glm::identity<glm::dmat4>();
    glm::dmat3 turn(1);
    // Up is the same everywhere in a file with no place.
    if (!std::holds_alternative<NoPlace>(baseTransform.reference.map)) {
        turn = glm::transpose(geo::enuAxes(geo::toGeodetic(frameAt(baseTransform.pivot) * glm::dvec4(pivot, 1)))) *
               geo::enuAxes(baseTransform.pivot);
    }
    return glm::translate(glm::dmat4(turn), -pivot);
}

/// Levelling comes before turning, so that a levelled scan stays level.
glm::dmat4 movedToEarth(const BaseTransform& baseTransform, const HandPlacement& hand) {
    const double sum =
        hand.pivot.lonDeg + hand.pivot.heightM + hand.turnDeg + hand.tiltDeg.x + hand.tiltDeg.y + hand.scale;
    if (!std::isfinite(sum) || !(std::abs(hand.pivot.latDeg) <= 90) || hand.scale <= 0) {
        throw InputError("a move by hand needs a place on Earth and a scale above zero");
    }
    glm::dmat4 toEarth = glm::rotate(frameAt(hand.pivot), -geo::toRadians(hand.turnDeg), {0, 0, 1});
    toEarth = glm::rotate(toEarth, geo::toRadians(hand.tiltDeg.y), {0, 1, 0});
    toEarth = glm::rotate(toEarth, geo::toRadians(hand.tiltDeg.x), {1, 0, 0});
    return glm::scale(toEarth, glm::dvec3(hand.scale)) * aboutPivot(baseTransform, *hand.filePivot);
}

void measureTrimmedBounds(Placement& placement) {
    std::vector<glm::dvec3> points = placement.baseTransform->outline;
    placement.lowestM = HUGE_VAL;
    placement.highestM = -HUGE_VAL;
    for (glm::dvec3& point : points) {
        point = placement.toEarth * glm::dvec4(point, 1);
        const double heightM = geo::toGeodetic(point).heightM;
        placement.lowestM = std::min(placement.lowestM, heightM);
        placement.highestM = std::max(placement.highestM, heightM);
    }
    placement.trimmedBounds = geo::OrientedBox::around(points, geo::enuAxes(placement.hand.pivot));
}

Placement makePlacement(const std::shared_ptr<const BaseTransform>& baseTransform,
                        const std::optional<HandPlacement>& hand) {
    const Georeference& reference = baseTransform->reference;
    Placement placement{.projection = baseTransform->projection,
                        .known = hand || !std::holds_alternative<NoPlace>(reference.map),
                        .notes = reference.notes,
                        .warnings = reference.warnings,
                        .hand = hand.value_or(HandPlacement{.pivot = baseTransform->pivot}),
                        .up = reference.up,
                        .heights = reference.heights,
                        .zUnitM = reference.zUnitM,
                        .offset = reference.offset,
                        .northingFirst = reference.northingFirst,
                        .axisScale = baseTransform->axisScale,
                        .baseTransform = baseTransform};
    if (const geo::Crs* crs = std::get_if<geo::Crs>(&reference.map)) {
        placement.crs = crs->label();
        placement.crsName = crs->name;
    }
    if (!placement.hand.filePivot) placement.hand.filePivot = baseTransform->filePivot;
    placement.toEarth = hand ? movedToEarth(*baseTransform, placement.hand) : frameAt(baseTransform->pivot);
    if (hand) placement.notes.emplace_back("It has been moved by hand.");
    if (!placement.known) {
        placement.warnings.emplace_back(
            "The file has no known place; give it one with --crs, --origin or --bounds, or in the Placement panel.");
    }
    measureTrimmedBounds(placement);
    return placement;
}

/// A placement saved by a version that ignored a local grid's unit may hold that unit as its scale.
std::optional<HandPlacement> withoutUnitScale(std::optional<HandPlacement> hand, Georeference& reference) {
    if (!hand || reference.localUnitM == 1 || !(std::abs(hand->scale / reference.localUnitM - 1) < 0.02)) return hand;
    reference.notes.push_back(fmt::format(
        "The scale of {:g} that was set by hand is taken for that unit, which is applied once.", hand->scale));
    hand->scale /= reference.localUnitM;
    return hand;
}

/// How far the nearest part of the trimmed bounds is above or below sea level.
double offSurfaceM(const Placement& placement) {
    return std::max({placement.lowestM, -placement.highestM, 0.0});
}

}  // namespace

Placement placeModel(const ModelFacts& facts, const PlaceEvidence& evidence, const PlacingOptions& options,
                     const PointSampler& sampler, const std::shared_ptr<const geo::Site>& site) {
    if (options.zUnitM && !std::isnormal(*options.zUnitM)) throw InputError("the unit of z cannot be zero");
    if (!(glm::length(facts.trimmedBounds.min) + glm::length(facts.trimmedBounds.max) < largestCoordinate)) {
        throw InputError("its coordinates are too large to be positions");
    }
    Georeference reference = decideGeoreference(facts.trimmedBounds, evidence, options);
    reference.warnings.insert(reference.warnings.begin(), evidence.sidecarWarnings.begin(),
                              evidence.sidecarWarnings.end());
    const std::optional<HandPlacement> hand = withoutUnitScale(options.hand, reference);
    const auto unmoved = [&] {
        return makePlacement(std::make_shared<const BaseTransform>(findBaseTransform(facts, reference, sampler, site)),
                             std::nullopt);
    };
    // A bad option is an error. Bad georeferencing in the file itself only leaves it unplaced.
    const geo::Crs* own = options.crs.empty() ? std::get_if<geo::Crs>(&reference.map) : nullptr;
    const auto withNoPlace = [&](std::string_view cause) {
        reference.warnings.push_back(fmt::format("The file cannot be placed by {}: {}.", own->label(), cause));
        reference.map = NoPlace{};
        return withHand(unmoved(), hand);
    };
    Placement placement;
    try {
        placement = unmoved();
    } catch (const InputError& error) {
        if (own == nullptr || options.heights) throw;
        return withNoPlace(error.what());
    }
    if (own == nullptr || offSurfaceM(placement) < farthestOffSurfaceM) return withHand(placement, hand);
    return withNoPlace(fmt::format("it would lie {:.0f} km {}; --crs or --z-unit may mend this",
                                   offSurfaceM(placement) / 1000, placement.lowestM > 0 ? "high" : "underground"));
}

Placement placeOnTangentPlane(const geo::Box& trimmedBounds, const geo::Geodetic& origin) {
    return placeModel({.extent = trimmedBounds, .trimmedBounds = trimmedBounds}, {}, {.origin = origin});
}

Placement withHand(const Placement& placement, const std::optional<HandPlacement>& hand) {
    return makePlacement(placement.baseTransform, hand);
}

}  // namespace geodrape::models
