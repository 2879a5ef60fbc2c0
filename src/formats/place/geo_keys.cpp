#include "formats/place/geo_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "base/error.hpp"
#include "base/text.hpp"

namespace geodrape::formats {
namespace {

enum GeoKeyId : uint16_t {
    ModelType = 1024,
    Citation = 1026,
    GeographicCrs = 2048,
    Datum = 2050,
    AngularUnit = 2054,
    SemiMajorAxis = 2057,
    SemiMinorAxis = 2058,
    InverseFlattening = 2059,
    PrimeMeridianLon = 2061,
    ShiftToWgs84 = 2062,
    ProjectedCrs = 3072,
    ProjectedCitation = 3073,
    RegisteredProjection = 3074,
    Method = 3075,
    LinearUnit = 3076,
    LinearUnitSize = 3077,
    Parallel1 = 3078,
    Parallel2 = 3079,
    OriginLon = 3080,
    OriginLat = 3081,
    FalseEasting = 3082,
    FalseNorthing = 3083,
    FalseOriginLon = 3084,
    FalseOriginLat = 3085,
    FalseOriginEasting = 3086,
    FalseOriginNorthing = 3087,
    CentreLon = 3088,
    CentreLat = 3089,
    CentreEasting = 3090,
    CentreNorthing = 3091,
    OriginScale = 3092,
    CentreScale = 3093,
    Azimuth = 3094,
    PoleLon = 3095,
    GridAngle = 3096,
    VerticalCrs = 4096,
    VerticalUnit = 4099,
};

constexpr uint16_t doublesRecord = 34736;
constexpr uint16_t textRecord = 34737;
constexpr uint16_t userDefined = 32767;
constexpr int projectedModel = 1;
constexpr int earthCentredModel = 3;

/// GeoTIFF's code for a projection method, and a template of its PROJ string.
constexpr std::pair<int, std::string_view> projectionMethods[] = {
    {1, "tmerc +lat_0={lat} +lon_0={lon} +k={scale}"},
    {3, "omerc +no_uoff +lat_0={lat} +lonc={lon} +alpha={azimuth} +gamma={grid} +k={scale}"},
    {7, "merc +lon_0={lon} +lat_ts={parallel1} +k={scale}"},
    {8, "lcc +lat_0={lat} +lon_0={lon} +lat_1={parallel1} +lat_2={parallel2}"},
    {9, "lcc +lat_0={lat} +lon_0={lon} +lat_1={lat} +k_0={scale}"},
    {10, "laea +lat_0={lat} +lon_0={lon}"},
    {11, "aea +lat_0={lat} +lon_0={lon} +lat_1={parallel1} +lat_2={parallel2}"},
    {12, "aeqd +lat_0={lat} +lon_0={lon}"},
    {13, "eqdc +lat_0={lat} +lon_0={lon} +lat_1={parallel1} +lat_2={parallel2}"},
    {14, "stere +lat_0={lat} +lon_0={lon} +k={scale}"},
    {15, "stere +lat_0={pole} +lon_0={lon} +lat_ts={lat} +k={scale}"},
    {16, "sterea +lat_0={lat} +lon_0={lon} +k={scale}"},
    {17, "eqc +lat_0={lat} +lon_0={lon} +lat_ts={parallel1}"},
    {18, "cass +lat_0={lat} +lon_0={lon}"},
    {21, "ortho +lat_0={lat} +lon_0={lon}"},
    {22, "poly +lat_0={lat} +lon_0={lon}"},
    {24, "sinu +lon_0={lon}"},
    {26, "nzmg +lat_0={lat} +lon_0={lon}"},
    {27, "tmerc +axis=wsu +lat_0={lat} +lon_0={lon} +k={scale}"},
    {28, "cea +lon_0={lon} +lat_ts={parallel1}"},
    {9815, "omerc +lat_0={lat} +lonc={lon} +alpha={azimuth} +gamma={grid} +k={scale}"},
};

/// The registry numbers its units from 9001 to below 10000, and its projected systems all around that.
bool isUnitCode(int code) {
    return code > 9000 && code < 10000;
}

}  // namespace

GeoKeys::GeoKeys(const CrsRecords& records) {
    const std::vector<uint16_t>& words = records.geoKeys;
    for (size_t at = 4; at + 4 <= words.size() && at / 4 <= words[3]; at += 4) {
        const uint16_t key = words[at];
        const uint16_t record = words[at + 1];
        const size_t count = words[at + 2];
        const uint16_t value = words[at + 3];
        if (key < ModelType || key > VerticalUnit) continue;
        if (record == 0) {
            codes_[key] = value;
        } else if (record == doublesRecord && count > 0 && count <= 7 && value + count <= records.geoDoubles.size()) {
            const std::span numbers = std::span(records.geoDoubles).subspan(value, count);
            if (std::ranges::all_of(numbers, [](double each) { return std::isfinite(each); })) {
                numbers_[key].assign(numbers.begin(), numbers.end());
            }
        } else if (record == textRecord && value < records.geoText.size()) {
            texts_[key] = records.geoText.substr(value, std::min<size_t>(count, 4096));
        }
    }
}

std::optional<int> GeoKeys::code(uint16_t key) const {
    const auto found = codes_.find(key);
    if (found == codes_.end() || found->second == 0 || found->second == userDefined) return std::nullopt;
    return found->second;
}

std::optional<double> GeoKeys::number(uint16_t key) const {
    const auto found = numbers_.find(key);
    return found == numbers_.end() ? std::nullopt : std::optional(found->second.front());
}

std::optional<double> GeoKeys::firstNumber(std::initializer_list<uint16_t> keys) const {
    const auto* found = std::ranges::find_if(keys, [&](uint16_t key) { return numbers_.contains(key); });
    return found == keys.end() ? std::nullopt : number(*found);
}

std::optional<double> GeoKeys::linearUnitM() const {
    if (const std::optional<int> unit = code(LinearUnit)) return geo::registeredLengthM(*unit);
    return number(LinearUnitSize) > 0.0 ? number(LinearUnitSize) : std::nullopt;
}

std::string GeoKeys::citation() const {
    const auto found = texts_.find(texts_.contains(ProjectedCitation) ? ProjectedCitation : Citation);
    return found == texts_.end() ? ""
                                 : std::string(trimmed(printable(found->second.substr(0, found->second.find('|')))));
}

geo::Crs GeoKeys::registeredProjection(int epsgCode, std::vector<std::string>& notes) const {
    const geo::Crs crs = geo::parseCrs(std::to_string(epsgCode));
    geo::Crs inKeyedUnit = geo::withUnit(crs, linearUnitM().value_or(crs.unit));
    if (inKeyedUnit.code != crs.code) {
        notes.push_back(fmt::format("{} is in {}, but the file's unit key says {}: the unit key is followed", crs.code,
                                    geo::unitName(crs.unit), geo::unitName(inKeyedUnit.unit)));
    }
    return inKeyedUnit;
}

std::string GeoKeys::projectionParameters(double falseOriginUnitM) const {
    const int method = code(Method).value_or(0);
    const auto* found = std::ranges::find(projectionMethods, method, &std::pair<int, std::string_view>::first);
    if (found == std::end(projectionMethods))
        throw InputError(fmt::format("projection method {} is not supported", method));

    // Writers do not agree on which of the keys for an origin goes with which method.
    const double unitDeg = code(AngularUnit) ? geo::registeredAngleDeg(*code(AngularUnit)).value_or(1) : 1;
    const auto angle = [&](std::initializer_list<uint16_t> keys) { return firstNumber(keys).value_or(0) * unitDeg; };
    const double lat = angle({FalseOriginLat, OriginLat, CentreLat});
    const std::string words =
        fmt::format(fmt::runtime(found->second), fmt::arg("lat", lat), fmt::arg("pole", std::copysign(90, lat)),
                    fmt::arg("lon", angle({PoleLon, FalseOriginLon, OriginLon, CentreLon})),
                    fmt::arg("parallel1", angle({Parallel1})), fmt::arg("parallel2", angle({Parallel2, Parallel1})),
                    fmt::arg("azimuth", angle({Azimuth})), fmt::arg("grid", angle({GridAngle, Azimuth})),
                    fmt::arg("scale", firstNumber({OriginScale, CentreScale}).value_or(1)));
    return fmt::format("+proj={} +x_0={} +y_0={} +to_meter={} {}", words,
                       firstNumber({FalseOriginEasting, FalseEasting, CentreEasting}).value_or(0) * falseOriginUnitM,
                       firstNumber({FalseOriginNorthing, FalseNorthing, CentreNorthing}).value_or(0) * falseOriginUnitM,
                       linearUnitM().value_or(1), ellipsoidParameters());
}

std::string GeoKeys::ellipsoidParameters() const {
    if (code(GeographicCrs) || code(Datum) || !number(SemiMajorAxis)) return "+datum=WGS84";
    std::string words = fmt::format("+a={} ", *number(SemiMajorAxis));
    words += number(InverseFlattening) > 0.0 ? fmt::format("+rf={}", *number(InverseFlattening))
                                             : fmt::format("+b={}", *firstNumber({SemiMinorAxis, SemiMajorAxis}));
    if (number(PrimeMeridianLon).value_or(0) != 0) words += fmt::format(" +pm={}", *number(PrimeMeridianLon));
    if (number(ShiftToWgs84)) words += fmt::format(" +towgs84={}", fmt::join(numbers_.at(ShiftToWgs84), ","));
    return words;
}

geo::Crs GeoKeys::parseWithKeyedDatum(const std::string& definition) const {
    geo::Crs crs = geo::parseCrs(definition);
    for (const GeoKeyId key : {GeographicCrs, Datum}) {
        if (!code(key)) continue;
        if (std::optional<geo::Crs> onDatum = geo::withDatum(crs, *code(key))) return *std::move(onDatum);
    }
    return crs;
}

geo::Crs GeoKeys::userDefinedProjection(std::vector<std::string>& notes) const {
    const double unitM = linearUnitM().value_or(1);
    geo::Crs crs;
    if (const std::optional<int> projection = code(RegisteredProjection)) {
        const std::string urn =
            fmt::format("urn:ogc:def:crs,crs:EPSG::4326,cs:EPSG::4400,coordinateOperation:EPSG::{}", *projection);
        crs = geo::withUnit(parseWithKeyedDatum(urn), unitM);
    } else {
        crs = parseWithKeyedDatum(projectionParameters(unitM));
    }
    if (const std::string name = citation(); !name.empty()) crs.name = name;

    std::optional<geo::Crs> registered = geo::findRegistered(crs);
    // Some writers leave the false origin of a system in feet in metres. The registry shows which reading is real.
    if (!registered && unitM != 1 && code(Method)) {
        registered = geo::findRegistered(parseWithKeyedDatum(projectionParameters(1)));
        if (registered) {
            notes.push_back(
                fmt::format("The keys' false origin is read as metres, which makes the system {}", registered->code));
        }
    }
    if (!code(GeographicCrs) && !code(Datum) && !number(SemiMajorAxis)) {
        notes.emplace_back("The keys name no datum, so WGS84 is assumed");
    }
    return registered.value_or(crs);
}

std::optional<geo::Crs> GeoKeys::horizontal(std::vector<std::string>& notes) const {
    if (const std::optional<int> projected = code(ProjectedCrs)) return registeredProjection(*projected, notes);
    if (code(RegisteredProjection) || code(Method)) return userDefinedProjection(notes);
    if (const std::optional<int> unit = code(LinearUnit); unit && !isUnitCode(*unit)) {
        notes.push_back(fmt::format("The file's unit key holds {}, which is read as its EPSG code", *unit));
        return registeredProjection(*unit, notes);
    }
    // ESRI's tools put WKT in a citation where the keys cannot express a system.
    for (const auto& [key, text] : texts_) {
        const size_t start = text.find("PROJCS[");
        if (start != std::string::npos) return geo::parseCrs(text.substr(start, text.rfind(']') + 1 - start));
    }
    if (code(ModelType) == earthCentredModel) return geo::parseCrs("EPSG:4978");
    // The datum of a projection that is not given says nothing of x and y.
    if (code(ModelType) == projectedModel) return std::nullopt;
    if (const std::optional<int> geographic = code(GeographicCrs)) return geo::parseCrs(std::to_string(*geographic));
    if (code(Datum) || number(SemiMajorAxis)) return parseWithKeyedDatum("+proj=longlat " + ellipsoidParameters());
    return std::nullopt;
}

geo::VerticalAxis GeoKeys::vertical() const {
    geo::VerticalAxis axis;
    if (const std::optional<int> system = code(VerticalCrs)) {
        // GeoTIFF 1.0 had numbers of its own, which give no unit: ellipsoids from 5001, and sea levels from 5101.
        const bool oldNumber = *system > 5000 && *system <= 5106;
        axis = oldNumber ? geo::VerticalAxis{.overEllipsoid = *system < 5100} : geo::registeredVerticalAxis(*system);
    }
    if (const std::optional<double> unitM =
            code(VerticalUnit) ? geo::registeredLengthM(*code(VerticalUnit)) : std::nullopt) {
        axis.unitM = std::copysign(*unitM, axis.unitM.value_or(1));
    }
    return axis;
}

}  // namespace geodrape::formats
