#include "tiles/sources/raster/raster_crs.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/place/geo_keys.hpp"
#include "formats/place/offset_files.hpp"
#include "formats/place/tiff_tags.hpp"
#include "net/url.hpp"

namespace geodrape::tiles {
namespace {

/// The texts of the sidecar files of a local raster. Each is empty where there is none.
struct Sidecars {
    std::string prj;
    std::string auxXml;

    explicit Sidecars(const std::string& location) {
        if (net::isUrl(location)) return;
        std::vector<std::string> faults;
        prj = formats::findPrjText(location, faults);
        std::error_code ignored;
        if (std::filesystem::is_regular_file(location + ".aux.xml", ignored))
            auxXml = formats::readSidecarText(location + ".aux.xml");
    }
    bool auxHas(std::string_view element) const { return auxXml.find(element) != std::string::npos; }
};

/// GDAL also reads short names such as WGS84, and the file that a text names.
geo::Crs parseLeniently(const RasterFile& raster, const std::string& text) {
    geo::Crs crs;
    try {
        crs = geo::parseCrs(text);
    } catch (const InputError&) {
        const std::string wkt = raster.wktOf(text);
        if (wkt.empty()) throw;
        crs = geo::parseCrs(wkt);
    }
    return geo::findRegistered(crs).value_or(crs);
}

/// For a record that is not needed to place the raster.
std::optional<geo::Crs> parseIfUsable(const RasterFile& raster, const std::string& text) try {
    return text.empty() ? std::nullopt : std::optional(parseLeniently(raster, text));
} catch (const InputError&) {
    return std::nullopt;
}

/// The line "Zunits FEET" of an ArcInfo .prj file, which GDAL passes over.
std::optional<double> arcInfoZUnitM(std::string_view prj) {
    constexpr std::string_view key = "zunits";
    for (const std::string_view line : split(prj, '\n')) {
        if (lowerCase(line).starts_with(key)) return geo::lengthUnitM(line.substr(key.size()));
    }
    return std::nullopt;
}

/// What the raster's own system, its GeoTIFF keys and its .prj file say of z. `own` is null without a system.
geo::VerticalAxis declaredVertical(const RasterFile& raster, const geo::Crs* own, const geo::VerticalAxis& keyed,
                                   const Sidecars& sidecars) {
    geo::VerticalAxis axis = keyed;
    if (own != nullptr) axis = sidecars.auxHas("<SRS") ? own->vertical.orElse(keyed) : keyed.orElse(own->vertical);
    if (const std::optional<geo::LocalGrid> grid = geo::parseLocalGrid(raster.crsWkt()))
        axis = axis.orElse(grid->vertical);
    const std::optional<geo::Crs> beside = parseIfUsable(raster, sidecars.prj);
    // A .prj in another system belongs to some other file of the same name.
    if (beside && own != nullptr && (beside->projString == own->projString || geo::sameHorizontal(*beside, *own)))
        axis = axis.orElse(beside->vertical);
    return axis.orElse({arcInfoZUnitM(sidecars.prj)});
}

RasterCrs chooseCrs(const RasterFile& raster, const formats::TiffTags& tags, const SourceSpec& spec) {
    const Sidecars sidecars(spec.location);
    const std::string wkt = raster.crsWkt();
    const bool hasOwn = !wkt.empty() && !geo::parseLocalGrid(wkt);
    const std::string& text = hasOwn ? wkt : sidecars.prj;
    if (spec.crs.empty() && (text.empty() || geo::parseLocalGrid(text))) {
        throw InputError(fmt::format(
            "it has no place on Earth, since it names {}; add one to its name, as in "
            "#crs=EPSG:32633",
            text.empty() && wkt.empty() ? "no coordinate system" : "a local grid and no coordinate system"));
    }
    std::optional<geo::Crs> own = spec.crs.empty() ? parseLeniently(raster, text) : parseIfUsable(raster, text);
    const geo::VerticalAxis keyed = formats::GeoKeys(tags.crs).vertical();
    const geo::VerticalAxis declared = declaredVertical(raster, own ? &*own : nullptr, keyed, sidecars);
    if (own) own->vertical = declared;

    RasterCrs result{.crs = spec.crs.empty() ? own.value() : parseLeniently(raster, spec.crs)};
    geo::Crs& crs = result.crs;
    if (crs.kind == geo::CrsKind::EarthCentred) throw InputError("a raster cannot be in Earth-centred coordinates");
    if (!spec.crs.empty()) crs.vertical = crs.vertical.orElse(own ? geo::verticalAfterCrsOverride(*own) : declared);
    result.bandUnitIsDerived = keyed != geo::VerticalAxis{} && !tags.hasBandUnit && !sidecars.auxHas("<UnitType>");
    const std::string_view source = !spec.crs.empty() ? "#crs" : hasOwn ? "the raster" : "the .prj file";
    result.note = fmt::format("The coordinate system is {}{}, from {}.", crs.name,
                              crs.code.empty() ? "" : " (" + crs.code + ")", source);
    return result;
}

}  // namespace

RasterCrs findRasterCrs(const RasterFile& raster, const ByteSource& file, const SourceSpec& spec) {
    const formats::TiffTags tags = formats::readTiffTags(file);
    try {
        return chooseCrs(raster, tags, spec);
    } catch (const InputError& error) {
        throw InputError(file.name(), error.what());
    }
}

geo::VerticalReference decideRasterHeights(const RasterCrs& crs, const RasterValues& values, const SourceSpec& spec) {
    const std::string_view unit = crs.bandUnitIsDerived ? "" : trimmed(values.unit);
    geo::VerticalEvidence evidence{.given = {spec.unitM, spec.overEllipsoid},
                                   .labelled = {geo::lengthUnitM(unit), values.overEllipsoid},
                                   .declared = crs.crs.vertical,
                                   .horizontalUnitM = crs.crs.kind == geo::CrsKind::Projected ? crs.crs.unit : 1};
    const bool isUnitUnknown = !unit.empty() && !evidence.labelled.unitM && !spec.unitM;
    // A source that is added holds differences, which are over no ellipsoid.
    if (spec.adds) evidence.labelled.overEllipsoid = evidence.declared.overEllipsoid = std::nullopt;
    // A raster's direction is a setting of its own, so a unit from any source keeps the direction that is known.
    const bool isDepth = spec.positiveDown.value_or(values.positiveDown || evidence.declared.unitM.value_or(1) < 0);
    for (std::optional<double>* unitM :
         {&evidence.given.unitM, &evidence.labelled.unitM, &evidence.declared.unitM, &evidence.horizontalUnitM}) {
        if (*unitM) *unitM = std::copysign(**unitM, isDepth ? -1 : 1);
    }
    geo::VerticalReference reference =
        geo::decideVertical(evidence, {"by the band's metadata", "#unit", "#heights=sea", "#heights=ellipsoid"});
    if (values.scale != 1 || values.offset != 0) {
        reference.notes.push_back(
            fmt::format("z is the stored value times {} plus {}, as the band says.", values.scale, values.offset));
    }
    if (isUnitUnknown) {
        reference.warnings.push_back(
            fmt::format("The band's unit, \"{}\", is not a known length, so z is read in {}; #unit overrides this.",
                        printable(unit.substr(0, 40)), geo::unitName(std::abs(reference.unitM))));
    }
    return reference;
}

}  // namespace geodrape::tiles
