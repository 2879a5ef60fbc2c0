#include "tiles/sources/raster/raster_file.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "tiles/sources/raster/gdal_library.hpp"
#include "tiles/sources/raster/raster_projection.hpp"

namespace geodrape::tiles {
namespace {

constexpr double interpolationErrorPx = 0.1;
constexpr int longRowPx = 4096;

GDALRasterIOExtraArg resampling(bool averages) {
    GDALRasterIOExtraArg extra;
    INIT_RASTERIO_EXTRA_ARG(extra);
    extra.eResampleAlg = averages ? GRIORA_Average : GRIORA_NearestNeighbour;
    return extra;
}

void transform(GDALTransformerFunc function, void* transformer, bool toPixels, std::span<double> x,
               std::span<double> y) {
    std::vector<double> heights(x.size());
    std::vector<int> worked(x.size());
    function(transformer, toPixels ? 1 : 0, static_cast<int>(x.size()), x.data(), y.data(), heights.data(),
             worked.data());
    for (size_t i = 0; i < x.size(); ++i) {
        if (worked[i] == 0 || !std::isfinite(x[i] + y[i])) x[i] = y[i] = NAN;
    }
}

std::vector<std::array<uint8_t, 4>> readPalette(GDALRasterBandH band) {
    GDALColorTableH table = gdal().GDALGetRasterColorTable(band);
    std::vector<std::array<uint8_t, 4>> palette(table == nullptr ? 0 : gdal().GDALGetColorEntryCount(table));
    for (size_t i = 0; i < palette.size(); ++i) {
        const GDALColorEntry& entry = *gdal().GDALGetColorEntry(table, static_cast<int>(i));
        palette[i] = {static_cast<uint8_t>(entry.c1), static_cast<uint8_t>(entry.c2), static_cast<uint8_t>(entry.c3),
                      static_cast<uint8_t>(entry.c4)};
    }
    return palette;
}

using OwnedReference = std::unique_ptr<void, void (*)(void*)>;

std::string toWkt(OGRSpatialReferenceH reference) {
    char* text = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2018", nullptr};
    if (reference != nullptr) gdal().OSRExportToWktEx(reference, &text, options.data());
    const std::unique_ptr<char, void (*)(void*)> owner(text, gdal().VSIFree);
    return text != nullptr ? text : "";
}

/// A VRT or an .aux.xml file may say that the first coordinate is the northing or latitude.
bool isNorthingFirst(OGRSpatialReferenceH reference) {
    if (reference == nullptr) return false;
    const auto firstAxisOf = [](OGRSpatialReferenceH each) {
        int count = 0;
        const int* axes = gdal().OSRGetDataAxisToSRSAxisMapping(each, &count);
        return count > 0 ? axes[0] : 1;
    };
    const OwnedReference eastingFirst(gdal().OSRClone(reference), gdal().OSRRelease);
    gdal().OSRSetAxisMappingStrategy(eastingFirst.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return firstAxisOf(reference) != firstAxisOf(eastingFirst.get());
}

}  // namespace

/// GDAL takes pixels to the raster's own coordinates, and the projection takes those to WGS84.
struct RasterFile::Locator {
    Handle pixelTransformer;
    bool northingFirst = false;
    std::shared_ptr<const RasterProjection> projection;

    void toOwn(std::span<double> x, std::span<double> y) const {
        transform(gdal().GDALGenImgProjTransform, pixelTransformer.get(), false, x, y);
        if (northingFirst) std::ranges::swap_ranges(x, y);
    }

    void toPixels(std::span<double> x, std::span<double> y) const {
        projection->fromDegrees(x, y);
        if (northingFirst) std::ranges::swap_ranges(x, y);
        transform(gdal().GDALGenImgProjTransform, pixelTransformer.get(), true, x, y);
    }

    /// toPixels() as a GDALTransformerFunc.
    static int toPixelsForGdal(void* self, int /*toPixels*/, int count, double* x, double* y, double* /*z*/,
                               int* worked) {
        const auto size = static_cast<size_t>(count);
        static_cast<const Locator*>(self)->toPixels({x, size}, {y, size});
        std::transform(x, x + count, worked, [](double column) { return std::isnan(column) ? 0 : 1; });
        return 1;
    }
};

RasterFile::RasterFile(RasterSource source)
    : source_(std::move(source)),
      dataset_(nullptr, [](void* dataset) { gdal().GDALClose(dataset); }),
      interpolating_(nullptr, gdal().GDALDestroyTransformer) {
    const GdalCall call(*source_.remoteFiles);
    dataset_.reset(
        gdal().GDALOpenEx(source_.path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, nullptr, nullptr, nullptr));
    if (!dataset_) call.fail(source_.name, "it is not a tile archive, TileJSON or a raster that GDAL reads");
    size_ = {gdal().GDALGetRasterXSize(dataset_.get()), gdal().GDALGetRasterYSize(dataset_.get())};
    if (gdal().GDALGetRasterCount(dataset_.get()) == 0 || size_.pixels() <= 0) {
        throw InputError(source_.name, "it holds several rasters or none; take one out with gdal_translate");
    }
    makeTransformers(call);
    call.requireReads();
}

void* RasterFile::spatialReference() const {
    std::array<double, 6> affine{};
    const bool isAffine = gdal().GDALGetGeoTransform(dataset_.get(), affine.data()) == CE_None;
    return (isAffine ? gdal().GDALGetSpatialRef : gdal().GDALGetGCPSpatialRef)(dataset_.get());
}

void RasterFile::makeTransformers(const GdalCall& call) {
    std::array<double, 6> affine{};
    const bool isAffine = gdal().GDALGetGeoTransform(dataset_.get(), affine.data()) == CE_None;
    call.requireReads();
    if (!isAffine && gdal().GDALGetGCPCount(dataset_.get()) == 0) {
        throw InputError(source_.name, "it has no place on Earth: no georeference in it, and no world file beside it");
    }
    Handle pixelTransformer(gdal().GDALCreateGenImgProjTransformer2(dataset_.get(), nullptr, nullptr),
                            gdal().GDALDestroyTransformer);
    if (!pixelTransformer) call.fail(source_.name, "its georeference cannot be used");
    locator_ = std::make_shared<Locator>(
        Locator{std::move(pixelTransformer), isNorthingFirst(spatialReference()), source_.projection});
    interpolating_.reset(
        gdal().GDALCreateApproxTransformer(Locator::toPixelsForGdal, locator_.get(), interpolationErrorPx));
}

std::string RasterFile::crsWkt() const {
    const GdalCall call(*source_.remoteFiles);
    return toWkt(spatialReference());
}

std::string RasterFile::wktOf(const std::string& crs) const {
    const GdalCall call(*source_.remoteFiles);
    const OwnedReference reference(gdal().OSRNewSpatialReference(nullptr), gdal().OSRRelease);
    return gdal().OSRSetFromUserInput(reference.get(), crs.c_str()) == OGRERR_NONE ? toWkt(reference.get()) : "";
}

geo::Box RasterFile::extent() const {
    std::array<double, 4> x{0, 1.0 * size_.width, 0, 1.0 * size_.width};
    std::array<double, 4> y{0, 0, 1.0 * size_.height, 1.0 * size_.height};
    locator_->toOwn(x, y);
    geo::Box box;
    for (size_t i = 0; i < x.size(); ++i) box.include({x[i], y[i], 0});
    return box;
}

void RasterFile::setProjection(std::shared_ptr<const RasterProjection> projection) {
    source_.projection = locator_->projection = std::move(projection);
}

void* RasterFile::band(int number) const {
    return gdal().GDALGetRasterBand(dataset_.get(), number);
}

RasterLayout RasterFile::layout() const {
    const GdalCall call(*source_.remoteFiles);
    RasterLayout layout{size_};
    gdal().GDALGetBlockSize(band(1), &layout.block.width, &layout.block.height);
    for (int i = 0; i < gdal().GDALGetOverviewCount(band(1)); ++i) {
        GDALRasterBandH overview = gdal().GDALGetOverview(band(1), i);
        if (overview == nullptr) continue;
        const double factor = static_cast<double>(size_.width) / std::max(gdal().GDALGetRasterBandXSize(overview), 1);
        layout.overviewLevels = std::max(layout.overviewLevels, static_cast<int>(std::lround(std::log2(factor))));
    }
    const std::string_view driver = gdal().GDALGetDescription(gdal().GDALGetDatasetDriver(dataset_.get()));
    layout.isSequential = driver == "JPEG" || driver == "PNG" || driver == "BIGGIF" ||
                          (layout.block.width > longRowPx && layout.overviewLevels == 0);
    call.requireReads();
    return layout;
}

RasterBands RasterFile::bands() const {
    const GdalCall call(*source_.remoteFiles);
    RasterBands bands;
    std::vector<int> named(3);
    for (int number = 1; number <= gdal().GDALGetRasterCount(dataset_.get()); ++number) {
        const GDALColorInterp meaning = gdal().GDALGetRasterColorInterpretation(band(number));
        if (meaning >= GCI_RedBand && meaning <= GCI_BlueBand) named[meaning - GCI_RedBand] = number;
        if (meaning == GCI_AlphaBand && number > 1) {
            bands.alpha = number;
        } else {
            bands.colour.push_back(number);
        }
    }
    bands.palette = readPalette(band(1));
    bands.colour.resize(bands.colour.size() >= 3 && bands.palette.empty() ? 3 : 1);
    if (std::ranges::count(named, 0) == 0 && bands.palette.empty()) bands.colour = named;
    bands.isPlain = bands.palette.empty() && gdal().GDALGetRasterDataType(band(bands.colour[0])) == GDT_Byte;
    if (bands.alpha != 0 && gdal().GDALGetRasterDataType(band(bands.alpha)) == GDT_UInt16) bands.fullAlpha = UINT16_MAX;
    return bands;
}

RasterValues RasterFile::values() const {
    const RasterBands colours = bands();
    const GdalCall call(*source_.remoteFiles);
    const GDALDataType type = gdal().GDALGetRasterDataType(band(1));
    const bool isUnsigned = type == GDT_Byte || type == GDT_UInt16;
    const bool isPhoto =
        std::string_view(gdal().GDALGetDescription(gdal().GDALGetDatasetDriver(dataset_.get()))) == "JPEG";
    RasterValues values{RasterValues::Kind::Counts, gdal().GDALGetRasterScale(band(1), nullptr),
                        gdal().GDALGetRasterOffset(band(1), nullptr)};
    if (!isUnsigned && colours.colour.size() == 1) values.kind = RasterValues::Kind::Measures;
    if (isPhoto || !colours.palette.empty() || (isUnsigned && colours.colour.size() > 1))
        values.kind = RasterValues::Kind::Picture;
    int hasNoData = 0;
    const double noData = gdal().GDALGetRasterNoDataValue(band(1), &hasNoData);
    if (hasNoData != 0 && std::abs(noData) <= FLT_MAX) values.noData = static_cast<float>(noData);

    const auto attribute = [&](const char* name) {
        const char* text = gdal().GDALGetMetadataItem(band(1), name, nullptr);
        return lowerCase(text != nullptr ? text : "");
    };
    values.unit = gdal().GDALGetRasterUnitType(band(1));
    const std::string quantity = attribute("standard_name");
    const std::string positive = attribute("positive");
    values.positiveDown = positive.empty() ? quantity.starts_with("sea_floor_depth") : positive == "down";
    values.overEllipsoid = quantity.ends_with("_reference_ellipsoid");
    return values;
}

std::string RasterFile::format() const {
    return gdal().GDALGetDriverLongName(gdal().GDALGetDatasetDriver(dataset_.get()));
}

std::string RasterFile::copyright() const {
    const GdalCall call(*source_.remoteFiles);
    for (const char* key : {"TIFFTAG_COPYRIGHT", "EXIF_Copyright", "Copyright"}) {
        if (const char* text = gdal().GDALGetMetadataItem(dataset_.get(), key, nullptr))
            return printable(trimmed(text));
    }
    return {};
}

RasterWindow RasterFile::atFullSize(const RasterWindow& window) const {
    const auto scaled = [&](int at, int limit) {
        return static_cast<int>(std::min<int64_t>(int64_t{at} << window.level, limit));
    };
    const int left = scaled(window.left, size_.width);
    const int top = scaled(window.top, size_.height);
    return {0, left, top, scaled(window.left + window.width, size_.width) - left,
            scaled(window.top + window.height, size_.height) - top};
}

template <class Value>
void RasterFile::read(const RasterWindow& window, std::vector<int> bands, bool averages, Value* into, int stride) {
    const GdalCall call(*source_.remoteFiles);
    const RasterWindow full = atFullSize(window);
    GDALRasterIOExtraArg extra = resampling(averages);
    constexpr GSpacing valueBytes = sizeof(Value);
    if (gdal().GDALDatasetRasterIOEx(dataset_.get(), GF_Read, full.left, full.top, full.width, full.height, into,
                                     window.width, window.height, valueBytes == 1 ? GDT_Byte : GDT_Float32,
                                     static_cast<int>(bands.size()), bands.data(), valueBytes * stride,
                                     valueBytes * stride * window.width, valueBytes, &extra) != CE_None) {
        call.fail(source_.name, "its pixels cannot be read");
    }
    call.requireReads();
}

template void RasterFile::read(const RasterWindow&, std::vector<int>, bool, uint8_t*, int);
template void RasterFile::read(const RasterWindow&, std::vector<int>, bool, float*, int);

Bytes RasterFile::readCoverage(const RasterWindow& window, const RasterBands& bands) {
    const GdalCall call(*source_.remoteFiles);
    const RasterWindow full = atFullSize(window);
    GDALRasterIOExtraArg extra = resampling(bands.palette.empty());
    Bytes coverage;
    // Pure red is no hole in a photo whose no-data value is 0, so one band with data is enough.
    for (const int number : bands.colour) {
        const int flags = gdal().GDALGetMaskFlags(band(number));
        call.requireReads();
        if ((flags & (GMF_ALL_VALID | GMF_ALPHA)) != 0) return {};
        Bytes mask(static_cast<size_t>(window.width) * window.height);
        if (gdal().GDALRasterIOEx(gdal().GDALGetMaskBand(band(number)), GF_Read, full.left, full.top, full.width,
                                  full.height, mask.data(), window.width, window.height, GDT_Byte, 0, 0,
                                  &extra) != CE_None) {
            call.fail(source_.name, "its mask cannot be read");
        }
        call.requireReads();
        for (size_t i = 0; i < coverage.size(); ++i) mask[i] = std::max(mask[i], coverage[i]);
        coverage = std::move(mask);
        if ((flags & GMF_PER_DATASET) != 0 || std::ranges::min(coverage) == UINT8_MAX) break;
    }
    return coverage;
}

void RasterFile::toDegrees(std::span<double> x, std::span<double> y) {
    locator_->toOwn(x, y);
    locator_->projection->toDegrees(x, y);
}

void RasterFile::toPixelsExactly(std::span<double> x, std::span<double> y) {
    locator_->toPixels(x, y);
}

void RasterFile::toPixels(std::span<double> x, std::span<double> y) {
    transform(gdal().GDALApproxTransform, interpolating_.get(), true, x, y);
}

}  // namespace geodrape::tiles
