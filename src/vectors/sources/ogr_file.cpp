#include "vectors/sources/ogr_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"
#include "models/place/place_evidence.hpp"
#include "net/url.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/raster/gdal_network.hpp"
#include "vectors/sources/map_projector.hpp"
#include "vectors/sources/ogr_library.hpp"
#include "vectors/sources/recoded_file.hpp"

namespace geodrape::vectors {
namespace {

using Handle = std::unique_ptr<void, void (*)(void*)>;

constexpr int deepestCollection = 32;

std::string gdalPathOf(const std::string& location) {
    // To GDAL, a relative name such as "PG:x" would be a connection.
    const std::string path =
        net::isUrl(location) ? "/vsicurl/" + location : std::filesystem::absolute(location).string();
    const std::string lower = lowerCase(path);
    return (lower.ends_with(".zip") ? "/vsizip/" : lower.ends_with(".gz") ? "/vsigzip/" : "") + path;
}

std::optional<geo::Crs> ownCrs(OGRLayerH layer) {
    OGRSpatialReferenceH reference = ogr().OGR_L_GetSpatialRef(layer);
    if (reference == nullptr || tiles::gdal().OSRIsLocal(reference) != 0) return std::nullopt;
    const char* authority = ogr().OSRGetAuthorityName(reference, nullptr);
    const char* code = ogr().OSRGetAuthorityCode(reference, nullptr);
    if (authority != nullptr && code != nullptr && std::string_view(authority) == "EPSG") {
        return std::string_view(code) == "4326" ? MapProjector::degrees() : geo::parseCrs(fmt::format("EPSG:{}", code));
    }
    char* text = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2018", nullptr};
    tiles::gdal().OSRExportToWktEx(reference, &text, options.data());
    const Handle owner(text, ogr().VSIFree);
    if (text == nullptr) return std::nullopt;
    const geo::Crs crs = geo::parseCrs(text);
    return geo::findRegistered(crs).value_or(crs);
}

std::string toText(const char* bytes) {
    return formats::decodeText(asBytes(bytes), {});
}

/// Gathers one layer's features, in the file's own coordinates.
class LayerReader {
public:
    formats::FeatureTable table;
    size_t broken = 0;
    bool hasGuessedEncoding = false;

    void add(OGRFeatureH feature) {
        OGRGeometryH geometry = api_.OGR_F_GetGeometryRef(feature);
        // For example, a CSV row whose coordinates are not numbers.
        broken += geometry == nullptr;
        if (geometry == nullptr) return;
        const bool isCurved = api_.OGR_G_HasCurveGeometry(geometry, 0) != 0;
        const Handle linear(isCurved ? api_.OGR_G_GetLinearGeometry(geometry, 0, nullptr) : nullptr,
                            api_.OGR_G_DestroyGeometry);
        const std::vector<formats::FeatureTable::Tag> tags = readTags(feature);
        isBroken_ = false;
        // A collection of several shapes becomes a feature for each.
        for (const formats::Shape shape : {formats::Shape::Area, formats::Shape::Line, formats::Shape::Point}) {
            addParts(linear ? linear.get() : geometry, shape, 0);
            for (const formats::FeatureTable::Tag& tag : tags) table.addTag(tag);
            table.endFeature(shape);
        }
        broken += isBroken_;
    }

private:
    std::string readText(const char* bytes) {
        std::string text = toText(bytes);
        hasGuessedEncoding |= text != bytes;
        return text;
    }

    std::vector<formats::FeatureTable::Tag> readTags(OGRFeatureH feature) {
        std::vector<formats::FeatureTable::Tag> tags;
        for (int i = 0; i < api_.OGR_F_GetFieldCount(feature); ++i) {
            OGRFieldDefnH field = api_.OGR_F_GetFieldDefnRef(feature, i);
            if (static_cast<size_t>(i) == table.keys.size())
                table.keys.push_back(toText(api_.OGR_Fld_GetNameRef(field)));
            if (api_.OGR_F_IsFieldSetAndNotNull(feature, i) == 0) continue;
            const OGRFieldType type = api_.OGR_Fld_GetType(field);
            const bool isNumber = type == OFTInteger || type == OFTInteger64 || type == OFTReal;
            const bool isBoolean = isNumber && api_.OGR_Fld_GetSubType(field) == OFSTBoolean;
            const std::string text = isBoolean ? (api_.OGR_F_GetFieldAsDouble(feature, i) != 0 ? "true" : "false")
                                     : type == OFTReal ? fmt::format("{}", api_.OGR_F_GetFieldAsDouble(feature, i))
                                                       : readText(api_.OGR_F_GetFieldAsString(feature, i));
            const formats::ValueKind kind = isBoolean  ? formats::ValueKind::Boolean
                                            : isNumber ? formats::ValueKind::Number
                                                       : formats::ValueKind::Text;
            if (!text.empty()) tags.push_back({static_cast<uint32_t>(i), table.addValue(text, kind)});
        }
        return tags;
    }

    /// Returns false if the part has too few points for its shape.
    bool addPart(OGRGeometryH geometry, formats::Shape shape, bool isHole) {
        points_.resize(api_.OGR_G_GetPointCount(geometry));
        if (points_.empty()) return false;
        constexpr int stride = sizeof(glm::dvec2);
        api_.OGR_G_GetPoints(geometry, &points_[0].x, stride, &points_[0].y, stride, nullptr, 0);
        if (shape == formats::Shape::Area && points_.front() == points_.back()) points_.pop_back();
        const bool isWhole = points_.size() > static_cast<size_t>(shape);
        if (isWhole) table.addPart(points_, isHole);
        isBroken_ |= !isWhole;
        return isWhole;
    }

    void addParts(OGRGeometryH geometry, formats::Shape shape, int depth) {
        const OGRwkbGeometryType type = api_.OGR_GT_Flatten(api_.OGR_G_GetGeometryType(geometry));
        if (type == wkbPoint || type == wkbLineString) {
            if (shape == (type == wkbPoint ? formats::Shape::Point : formats::Shape::Line))
                addPart(geometry, shape, false);
            return;
        }
        const bool isPolygon = type == wkbPolygon || type == wkbTriangle;
        if ((isPolygon && shape != formats::Shape::Area) || depth > deepestCollection) return;
        for (int i = 0; i < api_.OGR_G_GetGeometryCount(geometry); ++i) {
            OGRGeometryH member = api_.OGR_G_GetGeometryRef(geometry, i);
            if (!isPolygon) {
                addParts(member, shape, depth + 1);
            } else if (!addPart(member, shape, i > 0) && i == 0) {
                return;
            }
        }
    }

    const OgrLibrary& api_ = ogr();
    std::vector<glm::dvec2> points_;
    bool isBroken_ = false;
};

class FileReader {
public:
    FileReader(const OgrRequest& request, Progress& progress)
        : request_(request), subject_(tiles::withoutSecrets(request.spec.location)), progress_(progress) {}

    VectorSource read(void* dataset) {
        driver_ = tiles::gdal().GDALGetDescription(tiles::gdal().GDALGetDatasetDriver(dataset));
        readFeatures(dataset);
        std::vector<formats::FeatureTable> tables;
        for (auto& [handle, layer] : layers_) {
            if (layer.table.size() == 0) continue;
            progress_.report("Projecting", 0.9);
            const MapProjector projector(chooseCrs(handle, layer.table), layer.table, request_.site);
            source_.crs.push_back(projector.crs());
            broken_ += layer.broken + projector.project(layer.table);
            if (layer.table.size() > 0) tables.push_back(std::move(layer.table));
        }
        if (tables.empty()) {
            if (driver_ == "CSV" && broken_ == 0) {
                throw InputError(subject_,
                                 "it has no places: its first row must name the columns lat and lon, x and y, or WKT");
            }
            throw InputError(subject_, broken_ == 0
                                           ? "it holds no points, lines or areas"
                                           : "none of its features can be read and placed on Earth" + firstFault_);
        }
        if (broken_ > 0) {
            source_.warnings.push_back(fmt::format("{}: {} broken {} skipped{}", subject_, broken_,
                                                   broken_ == 1 ? "feature was" : "features were", firstFault_));
        }
        if (std::ranges::any_of(layers_, [](const auto& layer) { return layer.second.hasGuessedEncoding; }))
            source_.warnings.push_back(subject_ + ": some of its text is not UTF-8, and is read as Windows-1252");
        source_.format = tiles::gdal().GDALGetDriverLongName(tiles::gdal().GDALGetDatasetDriver(dataset));
        source_.name = tiles::shortNameOf(request_.spec.location);
        source_.credit = request_.spec.credit.value_or("");
        source_.file = std::make_shared<FeatureSet>(geo::TileId{}, std::move(tables));
        source_.focus = boxAround(*source_.file);
        return std::move(source_);
    }

private:
    void readFeatures(void* dataset) {
        std::map<OGRLayerH, size_t> indices;
        for (size_t count = 0;; ++count) {
            OGRLayerH layer = nullptr;
            double done = 0;
            tiles::gdal().CPLErrorReset();
            const Handle feature(ogr().GDALDatasetGetNextFeature(
                                     dataset, &layer, count % 4096 == 4095 ? &done : nullptr, nullptr, nullptr),
                                 ogr().OGR_F_Destroy);
            if (ogr().CPLGetLastErrorType() >= CE_Failure && broken_++ == 0) {
                firstFault_ =
                    fmt::format(" ({})", tiles::withoutSecrets(tiles::gdal().CPLGetLastErrorMsg()).substr(0, 200));
            }
            if (!feature) return;
            if (count % 4096 == 4095) progress_.report("Reading", 0.9 * std::clamp(done, 0.0, 1.0));
            const auto [entry, isNew] = indices.try_emplace(layer, layers_.size());
            if (isNew)
                layers_.emplace_back(layer, LayerReader()).second.table.name = toText(ogr().OGR_L_GetName(layer));
            LayerReader& reader = layers_[entry->second].second;
            // GDAL lists the points of tracks and routes a second time.
            if (driver_ != "GPX" || !reader.table.name.ends_with("_points")) reader.add(feature.get());
        }
    }

    geo::Crs chooseCrs(OGRLayerH layer, const formats::FeatureTable& table) {
        if (!request_.spec.crs.empty()) return models::parseCrsOption(request_.spec.crs);
        std::optional<geo::Crs> own;
        try {
            own = ownCrs(layer);
        } catch (const InputError& error) {
            if (request_.fallbackCrs.empty()) throw InputError(subject_, error.what());
        }
        // GeoJSON claims degrees whatever it holds.
        const bool mayBeDegrees = MapProjector::mayBeDegrees(table);
        if (own && (own->kind != geo::CrsKind::Geographic || own->unit != 1 || mayBeDegrees)) return *own;
        if (!request_.fallbackCrs.empty()) return models::parseCrsOption(request_.fallbackCrs);
        if (!mayBeDegrees || driver_ == "DXF") {
            throw InputError(
                subject_, fmt::format("{}; give its coordinate system, as in --crs EPSG:32633 or FILE#crs=EPSG:32633",
                                      own ? "its coordinates are not longitudes and latitudes"
                                          : "it does not say where it lies"));
        }
        if (source_.warnings.empty())
            source_.warnings.push_back(subject_ +
                                       ": it names no coordinate system, and is read as longitudes and latitudes");
        return MapProjector::degrees();
    }

    const OgrRequest& request_;
    std::string subject_;
    Progress& progress_;
    std::string driver_;
    std::vector<std::pair<OGRLayerH, LayerReader>> layers_;
    size_t broken_ = 0;
    std::string firstFault_;
    VectorSource source_;
};

}  // namespace

VectorSource readOgrFile(const OgrRequest& request, net::Network& network, Progress& progress) {
    const std::string& location = request.spec.location;
    tiles::RemoteFiles remote(network);
    if (net::isUrl(location)) remote.add(location, request.file);
    const tiles::GdalCall call(remote);
    std::optional<RecodedFile> recoded;
    if (request.file && RecodedFile::isNeededFor(*request.file)) recoded.emplace(*request.file, location);

    const std::string path = recoded ? recoded->path() : gdalPathOf(location);
    // The usual names of a CSV file's coordinate columns. Other drivers ignore these options.
    const std::array<const char*, 4> options{"@X_POSSIBLE_NAMES=lon,lng,long,longitude,x,easting",
                                             "@Y_POSSIBLE_NAMES=lat,latitude,y,northing", "@AUTODETECT_TYPE=YES",
                                             nullptr};
    const Handle dataset(
        tiles::gdal().GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, nullptr, options.data(), nullptr),
        [](void* opened) { tiles::gdal().GDALClose(opened); });
    if (!dataset)
        call.fail(tiles::withoutSecrets(location), "it holds neither vector tiles nor features that OGR reads");
    VectorSource source = FileReader(request, progress).read(dataset.get());
    call.requireReads();
    return source;
}

}  // namespace geodrape::vectors
