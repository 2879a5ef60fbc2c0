#include "geo/crs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "geo/proj_context.hpp"

// proj_experimental.h must be included after proj.h.
#include <proj_experimental.h>

namespace geodrape::geo {
namespace {

constexpr size_t maxDefinitionBytes = 64 << 10;
constexpr size_t maxNameBytes = 150;

bool sameUnit(double one, double other) {
    return std::abs(one / other - 1) < 1e-8;
}

bool startsWithDigit(std::string_view text) {
    return !text.empty() && text[0] >= '0' && text[0] <= '9';
}

/// Rewrites the ways in which people write codes and PROJ strings into the form that PROJ accepts.
std::string normalisedDefinition(std::string_view text) {
    if (lowerCase(text).starts_with("epsg")) {
        const std::string_view code = text.substr(std::min(text.find_first_not_of(": =_", 4), text.size()));
        if (startsWithDigit(code)) text = code;
    }
    if (startsWithDigit(text)) return "EPSG:" + std::string(text);
    const bool projString = text.starts_with('+') || text.starts_with("proj=");
    return std::string(text) + (projString && text.find("type=crs") == std::string_view::npos ? " +type=crs" : "");
}

/// Unwraps a bound CRS, which is a CRS with its shift to WGS84 attached. Any other CRS is cloned.
ProjObject unbound(const ProjContext& proj, const PJ* crs) {
    return ProjObject(proj_get_type(crs) == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(proj.get(), crs)
                                                              : proj_clone(proj.get(), crs));
}

/// Metres or radians in the unit of an axis, negative if it points down. Empty where there is no such axis.
std::optional<double> axisUnit(const ProjContext& proj, const PJ* crs, int axis) {
    const ProjObject axes(proj_crs_get_coordinate_system(proj.get(), crs));
    const char* direction = nullptr;
    const char* name = nullptr;
    double unit = 0;
    if (!axes || proj_cs_get_axis_info(proj.get(), axes.get(), axis, nullptr, nullptr, &direction, &unit, &name,
                                       nullptr, nullptr) == 0) {
        return std::nullopt;
    }
    // Some writers name the foot and then give its length as 1.
    const std::string words = lowerCase(projText(name));
    if (unit == 1 && (words.find("foot") != std::string::npos || words.find("feet") != std::string::npos)) {
        unit = words.find("us") != std::string::npos ? usSurveyFootM : footM;
    }
    if (!std::isnormal(unit) || unit < 0) return std::nullopt;
    return projText(direction) == "down" ? -unit : unit;
}

VerticalAxis describeVertical(const ProjContext& proj, const PJ* vertical) {
    const ProjObject plain = unbound(proj, vertical);
    if (!plain || proj_get_type(plain.get()) != PJ_TYPE_VERTICAL_CRS) return {};
    const std::string name = lowerCase(projText(proj_get_name(plain.get())));
    return {axisUnit(proj, plain.get(), 0), name.find("ellipsoid") != std::string::npos};
}

std::string codeOf(const PJ* crs) {
    const std::string authority = projText(proj_get_id_auth_name(crs, 0));
    return authority.empty() ? "" : printable(authority + ":" + projText(proj_get_id_code(crs, 0)));
}

std::optional<GeoBox> areaOf(const ProjContext& proj, const PJ* crs) {
    GeoBox area;
    const int found =
        proj_get_area_of_use(proj.get(), crs, &area.westDeg, &area.southDeg, &area.eastDeg, &area.northDeg, nullptr);
    // PROJ gives -1000 for an area that has only a name.
    return found != 0 && area.westDeg >= -180 ? std::optional(area) : std::nullopt;
}

std::optional<CrsKind> kindOf(const PJ* crs) {
    switch (proj_get_type(crs)) {
        case PJ_TYPE_PROJECTED_CRS: return CrsKind::Projected;
        case PJ_TYPE_GEOGRAPHIC_2D_CRS:
        case PJ_TYPE_GEOGRAPHIC_3D_CRS: return CrsKind::Geographic;
        case PJ_TYPE_GEOCENTRIC_CRS: return CrsKind::EarthCentred;
        default: return std::nullopt;
    }
}

/// WKT with a code may lack the area of use, have an old datum name or carry an approximate shift, so the registry's
/// entry replaces it if the projection is the same. The code is dropped if the WKT's unit no longer matches it.
void consultRegistry(const ProjContext& proj, Crs& crs) {
    const ProjObject entry = crs.code.empty() ? nullptr : proj.create(crs.code);
    const bool exists = entry && codeOf(entry.get()) == crs.code && kindOf(entry.get()) == crs.kind;
    if (exists && !crs.area) crs.area = areaOf(proj, entry.get());
    const std::optional<Crs> registered = exists ? describeCrsBasics(proj, entry.get()) : std::nullopt;
    if (!registered || !sameUnit(registered->unit, crs.unit)) return crs.code.clear();
    if (!crs.projString.empty() && registered->projString == crs.projString && !crs.vertical.unitM)
        crs.definition = crs.code;
}

std::optional<Crs> describe(const ProjContext& proj, const PJ* whole) {
    const ProjObject plain = whole != nullptr ? unbound(proj, whole) : nullptr;
    if (!plain) return std::nullopt;
    if (proj_get_type(plain.get()) == PJ_TYPE_COMPOUND_CRS) {
        std::optional<Crs> crs = describe(proj, ProjObject(proj_crs_get_sub_crs(proj.get(), plain.get(), 0)).get());
        const ProjObject vertical(proj_crs_get_sub_crs(proj.get(), plain.get(), 1));
        if (crs && vertical) crs->vertical = describeVertical(proj, vertical.get());
        return crs;
    }
    const std::optional<Crs> sketch = describeCrsBasics(proj, plain.get());
    if (!sketch) return std::nullopt;

    Crs crs = *sketch;
    crs.code = codeOf(plain.get());
    crs.name = printable(projText(proj_get_name(plain.get())));
    crs.area = areaOf(proj, plain.get());
    if (const std::optional<double> zUnit = axisUnit(proj, plain.get(), 2))
        crs.vertical = {zUnit, true, crs.projString.find("+datum=WGS84") == std::string::npos};
    const bool hasHeights = crs.vertical.unitM && crs.kind != CrsKind::EarthCentred;
    const ProjObject flat(hasHeights ? proj_crs_demote_to_2D(proj.get(), nullptr, whole)
                                     : proj_clone(proj.get(), whole));
    if (!flat) return std::nullopt;
    crs.definition = projText(proj_as_wkt(proj.get(), flat.get(), PJ_WKT2_2019, nullptr));

    if (crs.name == "unknown" && !crs.projString.empty())
        crs.name = printable(crs.projString.substr(0, crs.projString.find(" +no_defs")));
    consultRegistry(proj, crs);
    return crs;
}

/// Describes an edited copy of `original`, and carries over its vertical axis and area of use.
std::optional<Crs> describeEdited(const ProjContext& proj, const ProjObject& edited, const Crs& original) {
    std::optional<Crs> crs = describe(proj, edited.get());
    if (crs) crs->vertical = original.vertical;
    if (crs && !crs->area) crs->area = original.area;
    return crs;
}

/// The same system with the northing or latitude as its first axis. Null for one whose axes point another way.
ProjObject withNorthFirst(const ProjContext& proj, const PJ* object, PJ* datum, const Crs& crs) {
    if (crs.projString.empty() || crs.projString.find("+axis") != std::string::npos) return nullptr;
    if (crs.kind == CrsKind::Geographic && sameUnit(crs.unit, 1)) {
        const ProjObject axes(proj_create_ellipsoidal_2D_cs(proj.get(), PJ_ELLPS2D_LATITUDE_LONGITUDE, nullptr, 0));
        return ProjObject(proj_create_geographic_crs_from_datum(proj.get(), "unknown", datum, axes.get()));
    }
    if (crs.kind != CrsKind::Projected) return nullptr;
    const ProjObject axes(proj_create_cartesian_2D_cs(proj.get(), PJ_CART2D_NORTHING_EASTING, "unit", crs.unit));
    const ProjObject base(proj_crs_get_geodetic_crs(proj.get(), object));
    const ProjObject projection(proj_crs_get_coordoperation(proj.get(), object));
    return ProjObject(proj_create_projected_crs(proj.get(), "unknown", base.get(), projection.get(), axes.get()));
}

/// The registry's system that differs from this one in nothing but names. Null without one.
ProjObject identify(const ProjContext& proj, const PJ* object) {
    if (object == nullptr) return nullptr;
    int* percents = nullptr;
    std::vector<ProjObject> matches = proj.unpack(proj_identify(proj.get(), object, "EPSG", nullptr, &percents));
    const ProjOwned<int> confidence(percents);
    constexpr int equivalent = 70;
    return matches.empty() || *confidence < equivalent ? nullptr : std::move(matches.front());
}

std::optional<double> registeredUnit(int epsgCode, std::string_view category) {
    const ProjContext proj;
    double factor = 0;
    const char* found = nullptr;
    proj_uom_get_info_from_database(proj.get(), "EPSG", std::to_string(epsgCode).c_str(), nullptr, &factor, &found);
    return projText(found) == category && factor > 0 ? std::optional(factor) : std::nullopt;
}

}  // namespace

std::optional<Crs> describeCrsBasics(const ProjContext& proj, const PJ* crs) {
    const std::optional<CrsKind> kind = crs != nullptr ? kindOf(crs) : std::nullopt;
    const std::optional<double> unit = kind ? axisUnit(proj, crs, 0) : std::nullopt;
    if (!unit) return std::nullopt;
    return Crs{.kind = *kind,
               .unit = kind == CrsKind::Geographic ? toDegrees(*unit) : *unit,
               .projString = projText(proj_as_proj_string(proj.get(), crs, PJ_PROJ_5, nullptr))};
}

Crs parseCrs(std::string_view text) {
    text = trimmed(text.substr(0, text.find('\0')));
    constexpr size_t quotedBytes = 60;
    const std::string quoted =
        "\"" + printable(text.substr(0, quotedBytes)) + (text.size() > quotedBytes ? "...\"" : "\"");
    const ProjContext proj;
    const std::string words = normalisedDefinition(text);

    // PROJ takes any bare word for the nearest name that it has: "foo" would be Amersfoort.
    const bool bareName = words.find_first_of(":[=") == std::string::npos;
    const ProjObject object =
        text.empty() || text.size() > (bareName ? maxNameBytes : maxDefinitionBytes) ? nullptr : proj.create(words);
    if (!object || (bareName && lowerCase(projText(proj_get_name(object.get()))) != lowerCase(words))) {
        throw InputError(quoted + " is not a known coordinate system");
    }
    std::optional<Crs> crs = describe(proj, object.get());
    if (!crs) throw InputError(quoted + " is not a coordinate system that says where on Earth a point is");
    return *std::move(crs);
}

std::optional<LocalGrid> parseLocalGrid(std::string_view text) {
    text = trimmed(text.substr(0, text.find('\0')));
    if (text.size() > maxDefinitionBytes) return std::nullopt;
    // Looking for the keyword first spares PROJ the parsing of every other system.
    const std::string lower = lowerCase(text);
    const auto has = [&](std::string_view keyword) { return lower.find(keyword) != std::string::npos; };
    if (!has("local_cs") && !has("engcrs") && !has("engineeringcrs")) return std::nullopt;
    const ProjContext proj;
    ProjObject grid = proj.create(std::string(text));
    VerticalAxis vertical;
    if (grid && proj_get_type(grid.get()) == PJ_TYPE_COMPOUND_CRS) {
        vertical = describeVertical(proj, ProjObject(proj_crs_get_sub_crs(proj.get(), grid.get(), 1)).get());
        grid = ProjObject(proj_crs_get_sub_crs(proj.get(), grid.get(), 0));
    }
    if (!grid || proj_get_type(grid.get()) != PJ_TYPE_ENGINEERING_CRS) return std::nullopt;
    const std::optional<double> unitM = axisUnit(proj, grid.get(), 0);
    if (!unitM) return std::nullopt;
    return LocalGrid{std::abs(*unitM), vertical.orElse({axisUnit(proj, grid.get(), 2)})};
}

Crs withUnit(const Crs& projected, double unitM) {
    if (projected.kind != CrsKind::Projected || sameUnit(projected.unit, unitM)) return projected;
    const ProjContext proj;
    const ProjObject whole = proj.create(projected.definition);
    const ProjObject plain = whole ? unbound(proj, whole.get()) : nullptr;
    ProjObject edited(proj_crs_alter_cs_linear_unit(proj.get(), plain.get(), "unit", unitM, nullptr, nullptr));
    if (edited && proj_get_type(whole.get()) == PJ_TYPE_BOUND_CRS) {
        const ProjObject hub(proj_get_target_crs(proj.get(), whole.get()));
        const ProjObject shift(proj_crs_get_coordoperation(proj.get(), whole.get()));
        edited.reset(proj_crs_create_bound_crs(proj.get(), edited.get(), hub.get(), shift.get()));
    }
    std::optional<Crs> crs = describeEdited(proj, edited, projected);
    if (!crs) throw InputError(projected.name + " cannot be given in " + unitName(unitM));
    crs->name = projected.name + ", in " + unitName(unitM);
    return *std::move(crs);
}

std::optional<Crs> withDatum(const Crs& crs, int epsgCode) {
    const ProjContext proj;
    ProjObject geographic = proj.fromRegistry(epsgCode, PJ_CATEGORY_CRS);
    if (!geographic || kindOf(geographic.get()) != CrsKind::Geographic) {
        const ProjObject datum = proj.fromRegistry(epsgCode, PJ_CATEGORY_DATUM);
        if (!datum) return std::nullopt;
        const ProjObject axes(proj_create_ellipsoidal_2D_cs(proj.get(), PJ_ELLPS2D_LATITUDE_LONGITUDE, nullptr, 0));
        geographic.reset(
            proj_create_geographic_crs_from_datum(proj.get(), proj_get_name(datum.get()), datum.get(), axes.get()));
    }
    const ProjObject original = proj.create(crs.definition);
    return describeEdited(proj, ProjObject(proj_crs_alter_geodetic_crs(proj.get(), original.get(), geographic.get())),
                          crs);
}

std::optional<Crs> findRegistered(const Crs& crs) {
    if (!crs.code.empty()) return crs;
    const ProjContext proj;
    // A name that the registry knows would stop the search by content.
    const ProjObject object(proj_alter_name(proj.get(), proj.create(crs.definition).get(), "unknown"));
    // A system that brings its own shift to WGS84 would lose it.
    if (!object || proj_get_type(object.get()) == PJ_TYPE_BOUND_CRS) return std::nullopt;
    // PROJ would match one with no datum to any datum on the same ellipsoid.
    const ProjObject datum(proj_crs_get_datum_forced(proj.get(), object.get()));
    if (!datum || lowerCase(projText(proj_get_name(datum.get()))).find("unknown") != std::string::npos)
        return std::nullopt;
    ProjObject match = identify(proj, object.get());
    // ESRI's flavour always has the easting first, whatever the registry says.
    if (!match) match = identify(proj, withNorthFirst(proj, object.get(), datum.get(), crs).get());
    return describeEdited(proj, match, crs);
}

bool sameHorizontal(const Crs& one, const Crs& other) {
    if (!one.code.empty() && !other.code.empty()) return one.code == other.code;
    const ProjContext proj;
    return proj_is_equivalent_to_with_ctx(proj.get(), proj.create(one.definition).get(),
                                          proj.create(other.definition).get(),
                                          PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS) != 0;
}

std::optional<double> registeredLengthM(int epsgCode) {
    return registeredUnit(epsgCode, "linear");
}

std::optional<double> registeredAngleDeg(int epsgCode) {
    const std::optional<double> radians = registeredUnit(epsgCode, "angular");
    return radians ? std::optional(toDegrees(*radians)) : std::nullopt;
}

VerticalAxis registeredVerticalAxis(int epsgCode) {
    const ProjContext proj;
    const ProjObject crs = proj.fromRegistry(epsgCode, PJ_CATEGORY_CRS);
    if (!crs) return {};
    if (proj_get_type(crs.get()) == PJ_TYPE_GEOGRAPHIC_3D_CRS) return {1.0, true};
    return describeVertical(proj, crs.get());
}

std::string unitName(double unitM) {
    if (sameUnit(unitM, 1)) return "metres";
    if (sameUnit(unitM, footM)) return "feet";
    if (sameUnit(unitM, usSurveyFootM)) return "US survey feet";
    return fmt::format("units of {:.9g} m", unitM);
}

}  // namespace geodrape::geo
