#include "geo/datum_route.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geo/crs_transform.hpp"

// proj_experimental.h must be included after proj.h.
#include <proj_experimental.h>

namespace geodrape::geo {
namespace {

/// Files farther apart than this are separate sites, and each is better placed by its own shift.
constexpr double widestGapM = 100e3;

bool isBound(const PJ* crs) {
    return crs != nullptr && proj_get_type(crs) == PJ_TYPE_BOUND_CRS;
}

/// The CRS without the shift to WGS84 that a bound CRS carries.
ProjObject withoutShift(const ProjContext& proj, const PJ* crs) {
    return ProjObject(isBound(crs) ? proj_get_source_crs(proj.get(), crs) : proj_clone(proj.get(), crs));
}

ProjObject datumOf(const ProjContext& proj, const PJ* crs) {
    const ProjObject geodetic(crs != nullptr ? proj_crs_get_geodetic_crs(proj.get(), crs) : nullptr);
    return ProjObject(geodetic ? proj_crs_get_datum_forced(proj.get(), geodetic.get()) : nullptr);
}

std::string datumNameOf(const ProjContext& proj, const PJ* crs) {
    const ProjObject datum = datumOf(proj, crs);
    return datum ? printable(projText(proj_get_name(datum.get()))) : "unknown";
}

bool isWgs84(std::string_view datumName) {
    return datumName == "World Geodetic System 1984" || datumName == "World Geodetic System 1984 ensemble";
}

/// PROJ takes two nameless datums on one ellipsoid to be the same.
bool isNameless(std::string_view datumName) {
    return lowerCase(datumName).find("unknown") != std::string::npos;
}

/// The realisations of NAD83 lie closer to each other than EPSG's shifts to WGS84 put them: some of those allow for
/// the metre or two between the frames, and others are null.
bool isNad83(std::string_view datumName) {
    return datumName.starts_with("NAD83") || datumName.starts_with("North American Datum 1983") ||
           datumName.starts_with("North American Datum of 1983");
}

/// The geographic CRS on the same datum as `crs`, keeping any shift to WGS84 that is bound to it.
ProjObject geographicOf(const ProjContext& proj, const PJ* crs) {
    ProjObject geographic(proj_crs_get_geodetic_crs(proj.get(), crs));
    if (geographic && proj_get_type(geographic.get()) == PJ_TYPE_GEOCENTRIC_CRS) {
        const ProjObject axes(proj_create_ellipsoidal_2D_cs(proj.get(), PJ_ELLPS2D_LATITUDE_LONGITUDE, nullptr, 0));
        geographic = ProjObject(proj_create_geographic_crs_from_datum(proj.get(), proj_get_name(geographic.get()),
                                                                      datumOf(proj, crs).get(), axes.get()));
    }
    if (!geographic || !isBound(crs)) return geographic;
    const ProjObject hub(proj_get_target_crs(proj.get(), crs));
    const ProjObject shift(proj_crs_get_coordoperation(proj.get(), crs));
    return ProjObject(proj_crs_create_bound_crs(proj.get(), geographic.get(), hub.get(), shift.get()));
}

ProjObject geographicOf(const ProjContext& proj, const Crs& crs) {
    const ProjObject whole = proj.create(crs.definition);
    return whole ? geographicOf(proj, whole.get()) : nullptr;
}

ProjObject wgs84Crs(const ProjContext& proj, bool withHeights) {
    return proj.fromRegistry(withHeights ? 4979 : 4326, PJ_CATEGORY_CRS);
}

CoordinateOperation findWayToWgs84(const ProjContext& proj, const PJ* source, bool withHeights,
                                   const std::optional<Geodetic>& place) {
    const ProjObject target = wgs84Crs(proj, withHeights);
    CoordinateOperation operation(proj, source, target.get(), place);
    // Outside its area of use, a system is still better served by its usual shift than by none.
    if (!operation.isKnown()) return {proj, source, target.get(), std::nullopt};
    return operation;
}

/// Where it knows no direct operation, PROJ offers two by way of WGS84.
bool isDirect(const CoordinateOperation& operation) {
    const auto namesWgs84 = [](const std::string& step) { return step.find("WGS 84") != std::string::npos; };
    return operation.isKnown() && std::ranges::count_if(operation.steps(), namesWgs84) < 2;
}

std::optional<double> sumOf(std::optional<double> one, std::optional<double> other) {
    return one && other ? std::optional(*one + *other) : std::nullopt;
}

}  // namespace

bool isOnWgs84(const Crs& crs) {
    if (crs.code == "EPSG:4326" || crs.projString.find("+datum=WGS84") != std::string::npos) return true;
    const ProjContext proj;
    return isWgs84(datumNameOf(proj, proj.create(crs.definition).get()));
}

DatumRoute::DatumRoute(const Site& file, const Site* site)
    : file_(file), place_(roughPlace(file.crs, file.near)), source_(proj_.create(file.crs.definition)) {
    own_ = findWayToWgs84(proj_, source_.get(), file.crs.kind == CrsKind::EarthCentred, place_);
    if (!own_.exists()) throw InputError("no way is known from " + file.crs.label() + " to latitude and longitude");
    if (site == nullptr || !place_ || isOnWgs84(file.crs)) return;
    for (const Site& datum : site->datums.empty() ? std::span(site, 1) : std::span(site->datums)) {
        const std::optional<Geodetic> datumPlace = roughPlace(datum.crs, datum.near);
        if (!datumPlace || isOnWgs84(datum.crs)) continue;
        const double gapM = glm::distance(toEcef(*place_), toEcef(*datumPlace)) - file.radiusM - datum.radiusM;
        if (gapM > widestGapM) continue;
        if (!nearDatum_) nearDatum_ = datum;
        if (tryDatum(datum, *datumPlace)) return;
    }
}

bool DatumRoute::tryDatum(const Site& datum, const Geodetic& datumPlace) {
    if (datum.crs.definition == file_.crs.definition) {
        // The shift is chosen where the site's was, since the border between two shifts may run between the files.
        if (datum.near != file_.near)
            own_ = findWayToWgs84(proj_, source_.get(), file_.crs.kind == CrsKind::EarthCentred, datumPlace);
        if (nearDatum_ && nearDatum_->crs.definition == file_.crs.definition) nearDatum_.reset();
        if (own_.isKnown()) siteDatum_ = datum;
        return true;
    }
    const ProjObject geographic = geographicOf(proj_, datum.crs);
    const std::string ownName = datumNameOf(proj_, source_.get());
    const std::string siteName = datumNameOf(proj_, geographic.get());
    if (isNameless(ownName) || isNameless(siteName)) return false;

    const ProjObject source = withoutShift(proj_, source_.get());
    // The centre of the smaller file is the better estimate of where the two overlap.
    const Geodetic& overlap = file_.radiusM > datum.radiusM + widestGapM ? datumPlace : *place_;
    CoordinateOperation toSite(proj_, source.get(), withoutShift(proj_, geographic.get()).get(), overlap);
    const bool isTakenForSite = !isDirect(toSite);
    if (isTakenForSite) {
        if (!isNad83(ownName) || !isNad83(siteName)) return false;
        toSite = {proj_, source.get(), geographicOf(proj_, source.get()).get(), overlap};
    }
    CoordinateOperation fromSite = findWayToWgs84(proj_, geographic.get(), false, datumPlace);
    if (!toSite.isKnown() || !fromSite.isKnown()) return false;
    siteDatum_ = nearDatum_ = datum;
    toSite_ = std::move(toSite);
    fromSite_ = std::move(fromSite);
    isTakenForSite_ = isTakenForSite;
    return true;
}

glm::dvec3 DatumRoute::toLonLat(const glm::dvec3& point) const {
    const bool isEarthCentred = file_.crs.kind == CrsKind::EarthCentred;
    const glm::dvec3 start(point.x, point.y, isEarthCentred ? point.z : 0);
    glm::dvec3 result(NAN);
    if (toSite_.exists()) result = fromSite_.apply(PJ_FWD, glm::dvec3(glm::dvec2(toSite_.apply(PJ_FWD, start)), 0));
    if (std::isnan(result.x)) {
        result = own_.apply(PJ_FWD, start);
    } else if (isEarthCentred) {
        result.z = own_.apply(PJ_FWD, start).z;
    }
    if (!(std::abs(result.x) <= 360 && std::abs(result.y) <= 90)) return glm::dvec3(NAN);
    return {result.x, result.y, isEarthCentred ? result.z : point.z};
}

glm::dvec3 DatumRoute::roughlyFromLonLat(const glm::dvec3& lonLat) const {
    if (file_.crs.kind == CrsKind::EarthCentred) return own_.apply(PJ_INV, lonLat);
    const glm::dvec3 start(lonLat.x, lonLat.y, 0);
    glm::dvec3 result(NAN);
    if (toSite_.exists()) result = toSite_.apply(PJ_INV, glm::dvec3(glm::dvec2(fromSite_.apply(PJ_INV, start)), 0));
    if (std::isnan(result.x)) result = own_.apply(PJ_INV, start);
    return {result.x, result.y, std::isnan(result.x) ? result.x : lonLat.z};
}

std::vector<CoordinateOperation> DatumRoute::findHeightSteps() const {
    // A horizontal grid leaves heights alone, so only the Helmert transformations tell where an ellipsoid lies.
    const auto between = [&](const PJ* from, const PJ* to) {
        const ProjObject source(proj_crs_promote_to_3D(proj_.get(), nullptr, from));
        const ProjObject target(proj_crs_promote_to_3D(proj_.get(), nullptr, to));
        return CoordinateOperation(proj_, source.get(), target.get(), place_, CoordinateOperation::Grids::Avoid);
    };
    const ProjObject own = geographicOf(proj_, source_.get());
    const ProjObject world = wgs84Crs(proj_, false);
    std::vector<CoordinateOperation> steps;
    if (toSite_.exists()) {
        const ProjObject site = geographicOf(proj_, siteDatum_->crs);
        steps.push_back(between(site.get(), world.get()));
        if (!isTakenForSite_) steps.push_back(between(own.get(), site.get()));
        if (std::ranges::all_of(steps, isDirect)) return steps;
        steps.clear();
    }
    steps.push_back(between(own.get(), world.get()));
    if (!steps.back().isKnown()) steps.clear();
    return steps;
}

std::optional<double> DatumRoute::wgs84OverOwnEllipsoidM(const Geodetic& place) {
    if (!heightSteps_) heightSteps_ = findHeightSteps();
    if (heightSteps_->empty()) return std::nullopt;
    glm::dvec3 point(place.lonDeg, place.latDeg, 0);
    for (const CoordinateOperation& step : *heightSteps_) point = step.apply(PJ_INV, point);
    return point.z;
}

DatumShift DatumRoute::describe() const {
    DatumShift shift{.accuracyM = own_.accuracyM()};
    std::vector<std::string> steps = own_.steps();
    if (toSite_.exists()) {
        steps = toSite_.steps();
        steps.insert(steps.end(), fromSite_.steps().begin(), fromSite_.steps().end());
        shift.accuracyM = sumOf(toSite_.accuracyM(), fromSite_.accuracyM());
        if (isTakenForSite_ && shift.accuracyM) shift.accuracyM = std::max(shift.accuracyM, own_.accuracyM());
    }
    shift.operation = printable(fmt::format("{}", fmt::join(steps, " + ")));
    if (datumIgnored()) {
        shift.notes.emplace_back(
            "No shift from its datum to WGS84 is known, so none is made; it may be some metres off, or more.");
    } else if (steps.empty()) {
        return shift;
    } else {
        const std::string rating = shift.accuracyM ? fmt::format("rated at {:g} m", *shift.accuracyM) : "not rated";
        shift.notes.push_back(fmt::format("The datum shift to WGS84 is {}, which is {}.", shift.operation, rating));
    }
    describeSite(shift);
    describeMissingGrids(shift);
    return shift;
}

void DatumRoute::describeSite(DatumShift& shift) const {
    if (!nearDatum_) return;
    const std::string site = datumNameOf(proj_, geographicOf(proj_, nearDatum_->crs).get());
    if (isTakenForSite_) {
        shift.notes.push_back(fmt::format(
            "No direct operation to the site's datum, {}, is installed. As a guess, the two realisations of NAD83 "
            "are taken to be the same; they differ by centimetres, or by up to a metre or so from that of 1986.",
            site));
    } else if (!toSite_.exists()) {
        shift.notes.push_back(fmt::format(
            "No direct operation to the site's datum, {}, is installed, so it agrees with the files in that datum "
            "only as well as each agrees with WGS84.",
            site));
    } else if (!toSite_.steps().empty() && toSite_.accuracyM()) {
        shift.notes.push_back(fmt::format("It goes by way of the site's datum, {}, and agrees with that to {:g} m.",
                                          site, *toSite_.accuracyM()));
    }
}

void DatumRoute::describeMissingGrids(DatumShift& shift) const {
    const auto suggest = [&](const PJ* from, const PJ* to, std::optional<double> toBeatM, std::string_view goal) {
        const std::optional<MissingOperation> better = findMissingOperation(proj_, from, to, place_, toBeatM);
        if (!better) return;
        for (const std::string& grid : better->grids) {
            if (std::ranges::count(shift.missingGrids, grid) == 0) shift.missingGrids.push_back(grid);
        }
        shift.notes.push_back(
            fmt::format("With {} from cdn.proj.org in ~/.local/share/proj, the shift to {} would be rated at {:g} m.",
                        fmt::join(better->grids, " and "), goal, better->accuracyM));
    };
    const ProjObject site = nearDatum_ ? geographicOf(proj_, nearDatum_->crs) : nullptr;
    const bool hasDirectStep = toSite_.exists() && !isTakenForSite_;
    if (site)
        suggest(source_.get(), site.get(), hasDirectStep ? toSite_.accuracyM() : std::nullopt, "the site's datum");
    const ProjObject world = wgs84Crs(proj_, false);
    if (toSite_.exists()) return suggest(site.get(), world.get(), fromSite_.accuracyM(), "WGS84 from there");
    suggest(source_.get(), world.get(), own_.accuracyM(), "WGS84");
}

}  // namespace geodrape::geo
