#include "models/place/georeference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "geo/vertical_reference.hpp"

namespace geodrape::models {
namespace {

/// Systems are often used some way beyond their area of use, as a country does with one UTM zone.
constexpr double farOutsideM = 200e3;
/// A repair, such as swapping the axes, must bring the file this close to the area of use.
constexpr double insideM = 10e3;

glm::dvec3 swapped(const glm::dvec3& point) {
    return {point.y, point.x, point.z};
}

/// How far the point lies outside the system's area of use. Infinite if it cannot be transformed.
double outsideAreaM(const geo::Crs& crs, const glm::dvec3& point) {
    // Without a formula, only the real transformation can tell.
    if (crs.projString.empty() && crs.kind != geo::CrsKind::EarthCentred) return 0;
    const std::optional<geo::Geodetic> place = geo::roughPlace(crs, point);
    if (!place) return HUGE_VAL;
    return crs.area ? geo::distanceOutsideM(*crs.area, *place) : 0;
}

/// A large northing is as far from zero as the Earth's surface is, but no height is.
bool looksEarthCentred(const glm::dvec3& point) {
    constexpr double highestGroundM = 12e3;
    return std::abs(point.z) > highestGroundM && std::abs(geo::toGeodetic(point).heightM) < highestGroundM;
}

class Decider {
public:
    Decider(const geo::Box& trimmedBounds, const PlaceEvidence& evidence, const PlacingOptions& options)
        : trimmedBounds_(trimmedBounds), evidence_(evidence), options_(options) {}

    Georeference decide() && {
        decideUp();
        decideOffset();
        result_.northingFirst = options_.northingFirst.value_or(false);
        if (options_.bounds) {
            result_.map = *options_.bounds;
            note("The file is stretched over the given bounds.");
        } else if (options_.origin) {
            useOrigin(*options_.origin, "the given origin");
        } else if (!options_.crs.empty()) {
            useGivenCrs();
        } else if (evidence_.sidecar && evidence_.sidecar->origin && !evidence_.firstClaim()) {
            useOrigin(*evidence_.sidecar->origin, "the origin in " + evidence_.sidecar->source);
        } else {
            useOwnCrs();
        }
        const bool orderKnown = options_.northingFirst || result_.northingFirst || evidence_.records.columns.degrees;
        if (result_.crs(geo::CrsKind::Geographic) != nullptr && !orderKnown)
            guess("x is read as the longitude", "--axes ne");
        decideUnitsAndHeights();
        return std::move(result_);
    }

private:
    glm::dvec3 centre() const { return result_.toMap(trimmedBounds_.centre()); }
    void note(std::string sentence) { result_.notes.push_back(std::move(sentence)); }
    void warn(std::string sentence) { result_.warnings.push_back(std::move(sentence)); }
    /// A guess that fits is a note. Only what leaves the place in doubt is a warning.
    void guess(std::string_view clause, std::string_view option) {
        note(fmt::format("{}; {} overrides this.", clause, option));
    }

    void decideUp() {
        result_.up = options_.up.value_or(evidence_.upAxis());
        if (options_.up) return;
        if (evidence_.hasOdmCentre())
            guess("CESIUM_RTC holds a UTM position, as OpenDroneMap writes it, so z is up", "--up y");
        if (result_.up == UpAxis::Y) guess("y is up, as glTF has it", "--up z");
    }

    void decideOffset() {
        const auto add = [&](const glm::dvec3& offset, std::string_view source) {
            result_.offset = offset;
            if (offset == glm::dvec3(0)) return;
            const std::string clause =
                fmt::format("The offset {}, {}, {} is added, from {}", offset.x, offset.y, offset.z, source);
            options_.offset ? note(clause + ".") : guess(clause, "--offset");
        };
        if (options_.offset) return add(*options_.offset, "the options");
        if (options_.origin || options_.bounds) return;
        if (evidence_.rtcCentre) return add(*evidence_.rtcCentre, "CESIUM_RTC");
        if (!evidence_.sidecar) return;
        if (isShiftedBy(*evidence_.sidecar)) return add(evidence_.sidecar->offset, evidence_.sidecar->source);
        guess(fmt::format("The file is already in map coordinates, so the offset in {} is not added",
                          evidence_.sidecar->source),
              "--offset");
    }

    /// A project's folder holds exports of many kinds, and its offset is not meant for all of them.
    bool isShiftedBy(const formats::OffsetSidecar& sidecar) const {
        const std::optional<CrsClaim> claim = evidence_.firstClaim();
        if (sidecar.origin) return !claim;
        const glm::dvec2 offset(sidecar.offset);
        if (claim && claim->crs.kind == geo::CrsKind::Geographic && glm::length(offset) > 360) return false;
        // A shifted export lies around zero; one that was not shifted lies around the offset.
        const glm::dvec2 middle(centre());
        return glm::length(middle) <= glm::distance(middle, offset);
    }

    void useOrigin(const geo::Geodetic& origin, std::string_view source) {
        result_.map = origin;
        const std::string unit = geo::unitName(evidence_.localGrid().value_or(geo::LocalGrid{}).unitM);
        note(fmt::format("Coordinates are {} east, north and up of {}, {}, {}.", unit, source, origin.latDeg,
                         origin.lonDeg));
    }

    void useCrs(const geo::Crs& crs, std::string_view source) {
        result_.map = crs;
        const std::string clause = fmt::format("The coordinate system is {}{}, from {}", crs.name,
                                               crs.code.empty() ? "" : " (" + crs.code + ")", source);
        source.starts_with("a guess") ? guess(clause, "--crs") : note(clause + ".");
    }

    void useClaim(const CrsClaim& claim) {
        useCrs(claim.crs, claim.source);
        for (const std::string& clause : claim.notes) guess(clause, "--crs");
    }

    void useGivenCrs() {
        geo::Crs crs = parseCrsOption(options_.crs);
        const std::optional<CrsClaim> own = evidence_.firstClaim();
        crs.vertical = crs.vertical.orElse(own ? geo::verticalAfterCrsOverride(own->crs) : evidence_.keyedVertical());
        useCrs(crs, "the options");
        if (outsideAreaM(crs, centre()) < farOutsideM || repairAxisOrder(crs) || warnIfFarOutside(crs)) return;
        throw InputError(fmt::format("its coordinates, around {:.9g}, {:.9g}, have no place in {}", centre().x,
                                     centre().y, crs.label()));
    }

    void useOwnCrs() {
        if (evidence_.rtcCentre && !evidence_.hasOdmCentre() &&
            glm::length(*evidence_.rtcCentre) > geo::polarRadiusM / 2) {
            return useCrs(geo::parseCrs("EPSG:4978"), "CESIUM_RTC");
        }
        std::vector<std::string> faults;
        std::optional<CrsClaim> doubtful;
        const auto landsWell = [&](const CrsClaim& claim) {
            const bool good = outsideAreaM(claim.crs, centre()) < farOutsideM;
            if (!good && !doubtful) doubtful = claim;
            return good;
        };
        if (const std::optional<CrsClaim> claim = evidence_.findClaim(landsWell, faults)) {
            useClaim(*claim);
            if (doubtful)
                guess(fmt::format("{}, from {}, is passed over, since it puts the file far outside its area of use",
                                  doubtful->crs.label(), doubtful->source),
                      "--crs");
            for (const std::string& fault : faults) note(fault);
            return;
        }
        for (const std::string& fault : faults) warn(fault);
        if (doubtful) return useDoubtful(*doubtful);
        if (evidence_.hasOdmCentre()) {
            warn(
                "The file is in UTM, but its zone is in odm_georeferencing/coords.txt, which was not found; "
                "give the zone with --crs.");
        } else if (looksEarthCentred(centre())) {
            useCrs(geo::parseCrs("EPSG:4978"),
                   "a guess: the coordinates lie on the Earth's surface if taken from its centre");
        }
    }

    void useDoubtful(const CrsClaim& claim) {
        useClaim(claim);
        if (repairAxisOrder(claim.crs) || repairUnit(claim.crs) || warnIfFarOutside(claim.crs)) return;
        result_.map = NoPlace{};
        warn(fmt::format("The file's coordinates have no place in {}, from {}.", claim.crs.label(), claim.source));
    }

    bool repairAxisOrder(const geo::Crs& crs) {
        if (options_.northingFirst || crs.kind == geo::CrsKind::EarthCentred ||
            outsideAreaM(crs, swapped(centre())) > insideM)
            return false;
        result_.northingFirst = true;
        guess(fmt::format("x is read as the {}, which puts the file where {} is used",
                          crs.kind == geo::CrsKind::Geographic ? "latitude" : "northing", crs.label()),
              "--axes en");
        return true;
    }

    /// Many grids have a twin in another unit, and files are labelled with the wrong one.
    bool repairUnit(const geo::Crs& crs) {
        if (crs.kind != geo::CrsKind::Projected) return false;
        for (const double unitM : {1.0, geo::usSurveyFootM, geo::footM}) {
            if (outsideAreaM(crs, centre() * (unitM / crs.unit)) > insideM) continue;
            std::optional<geo::Crs> twin = geo::findRegistered(geo::withUnit(crs, unitM));
            if (!twin) continue;
            twin->vertical = geo::verticalAfterCrsOverride(crs);
            guess(fmt::format("The coordinates fit {}, the same grid in {}, and not {}, so they are read in it",
                              twin->label(), geo::unitName(unitM), crs.label()),
                  "--crs");
            result_.map = *std::move(twin);
            return true;
        }
        return false;
    }

    /// Returns false if the file's coordinates cannot be transformed at all.
    bool warnIfFarOutside(const geo::Crs& crs) {
        const double outsideM = outsideAreaM(crs, centre());
        if (std::isinf(outsideM)) return false;
        warn(
            fmt::format("The file lands {:.0f} km outside the area where {} is used; check --crs, --axes and --offset.",
                        outsideM / 1000, crs.label()));
        return true;
    }

    /// A local grid gives the unit where no coordinate system does.
    std::optional<geo::LocalGrid> useLocalGrid() {
        const std::optional<geo::LocalGrid> grid = evidence_.localGrid();
        if (!grid || std::holds_alternative<geo::GeoBox>(result_.map)) return std::nullopt;
        if (!hasCrs()) {
            result_.localUnitM = grid->unitM;
            note(fmt::format("x and y are in {}, as the file's local grid says.", geo::unitName(grid->unitM)));
            return grid;
        }
        const geo::Crs* crs = result_.crs(geo::CrsKind::Projected);
        if (crs != nullptr && std::abs(grid->unitM / crs->unit - 1) > 1e-5) {
            warn(fmt::format("The file's local grid is in {}, but x and y are read in {}, as {} has them.",
                             geo::unitName(grid->unitM), geo::unitName(crs->unit), crs->label()));
        }
        return std::nullopt;
    }

    /// An origin takes the place of the file's own system, and so of its unit.
    void checkUnitUnderOrigin() {
        const std::optional<CrsClaim> own = options_.origin ? evidence_.firstClaim() : std::nullopt;
        if (!own || own->crs.kind != geo::CrsKind::Projected || own->crs.unit == result_.localUnitM) return;
        warn(fmt::format("The file's own system, {}, is in {}, but with --origin x and y are read in {}.",
                         own->crs.label(), geo::unitName(own->crs.unit), geo::unitName(result_.localUnitM)));
    }

    void decideUnitsAndHeights() {
        if (result_.crs(geo::CrsKind::EarthCentred) != nullptr) {
            result_.heights = options_.heights.value_or(HeightDatum::Ellipsoid);
            return;
        }
        geo::VerticalEvidence vertical{.given = {options_.zUnitM}, .hasCrs = hasCrs()};
        if (options_.heights) vertical.given.overEllipsoid = options_.heights == HeightDatum::Ellipsoid;
        if (const std::optional<geo::LocalGrid> grid = useLocalGrid()) {
            vertical.declared = grid->vertical;
            vertical.horizontalUnitM = grid->unitM;
        } else if (const geo::Crs* crs = std::get_if<geo::Crs>(&result_.map)) {
            vertical.declared = crs->vertical;
            vertical.horizontalUnitM = crs->kind == geo::CrsKind::Projected ? crs->unit : 1;
        }
        const double horizontalUnitM = vertical.horizontalUnitM.value_or(1);
        checkFlatUnit(horizontalUnitM);
        checkUnitUnderOrigin();

        const formats::ColumnHints& columns = evidence_.records.columns;
        geo::VerticalWording wording{"by the header", "--z-unit", "--heights sea", "--heights ellipsoid"};
        vertical.labelled.overEllipsoid = columns.overEllipsoid;
        if (columns.zUnitM) {
            // In proportion to x and y, so that the shape stays true even where their unit is not followed.
            const double unitM = *columns.zUnitM * horizontalUnitM / columns.horizontalUnitM.value_or(horizontalUnitM);
            vertical.labelled.unitM = unitM;
            if (geo::unitName(unitM) != geo::unitName(*columns.zUnitM))
                wording.labelReason = "by the header, in proportion to x and y";
        }
        const geo::VerticalReference decided = geo::decideVertical(vertical, wording);
        result_.zUnitM = decided.unitM;
        result_.heights = decided.overEllipsoid ? HeightDatum::Ellipsoid : HeightDatum::Sea;
        result_.ownEllipsoid = decided.ownEllipsoid;
        for (const std::string& sentence : decided.notes) note(sentence);
        for (const std::string& sentence : decided.warnings) warn(sentence);
    }

    bool hasCrs() const { return std::holds_alternative<geo::Crs>(result_.map); }

    /// A name with "ft" may mean either foot.
    void checkFlatUnit(double horizontalUnitM) {
        const std::optional<double> named = evidence_.records.columns.horizontalUnitM;
        const bool sized = hasCrs() || std::holds_alternative<geo::Geodetic>(result_.map);
        if (!sized || !named || std::abs(*named / horizontalUnitM - 1) < 1e-5) return;
        warn(
            fmt::format("The header has x and y in {}, but they are read in {}; give a --crs in the header's unit, or "
                        "scale the file in the Placement panel.",
                        geo::unitName(*named), geo::unitName(horizontalUnitM)));
    }

    const geo::Box& trimmedBounds_;
    const PlaceEvidence& evidence_;
    const PlacingOptions& options_;
    Georeference result_;
};

}  // namespace

glm::dvec3 Georeference::toMap(const glm::dvec3& filePoint) const {
    const glm::dvec3 point =
        (up == UpAxis::Y ? glm::dvec3(filePoint.x, -filePoint.z, filePoint.y) : filePoint) + offset;
    return northingFirst ? swapped(point) : point;
}

geo::Box Georeference::toMap(const geo::Box& fileBox) const {
    geo::Box box;
    box.include(toMap(fileBox.min));
    box.include(toMap(fileBox.max));
    return box;
}

glm::dvec3 Georeference::toFile(glm::dvec3 mapPoint) const {
    mapPoint = (northingFirst ? swapped(mapPoint) : mapPoint) - offset;
    return up == UpAxis::Y ? glm::dvec3(mapPoint.x, mapPoint.z, -mapPoint.y) : mapPoint;
}

const geo::Crs* Georeference::crs(geo::CrsKind kind) const {
    const geo::Crs* system = std::get_if<geo::Crs>(&map);
    return system != nullptr && system->kind == kind ? system : nullptr;
}

Georeference decideGeoreference(const geo::Box& trimmedBounds, const PlaceEvidence& evidence,
                                const PlacingOptions& options) {
    return Decider(trimmedBounds, evidence, options).decide();
}

}  // namespace geodrape::models
