#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "formats/image.hpp"
#include "geo/box.hpp"
#include "tiles/sources/raster/gdal_network.hpp"
#include "tiles/sources/raster/raster_window.hpp"

namespace geodrape {

class RasterProjection;

struct RasterSource {
    /// As GDAL takes it.
    std::string path;
    /// What messages call it.
    std::string name;
    std::shared_ptr<RemoteFiles> remoteFiles;
    /// Null until its coordinate system has been decided.
    std::shared_ptr<const RasterProjection> projection;
};

/// How a raster is stored, which decides what is quick to read.
struct RasterLayout {
    RasterSize size;
    RasterSize block;
    /// The level of its coarsest overview; 0 without any.
    int overviewLevels = 0;
    /// A small window costs as much as all the rows down to it, or as whole long rows.
    bool isSequential = false;
};

/// Which bands give the colours. They count from 1.
struct RasterBands {
    /// Red, green and blue, or one for grey or a palette.
    std::vector<int> colour;
    int alpha = 0;
    std::vector<std::array<uint8_t, 4>> palette;
    /// Whether the colours are bytes, to be shown as they are.
    bool isPlain = false;
    float fullAlpha = 255;
};

/// What the numbers of the first band stand for.
struct RasterValues {
    /// Counts are unsigned, and may be a grey picture or heights.
    enum class Kind { Picture, Counts, Measures };

    Kind kind = Kind::Picture;
    double scale = 1;
    double offset = 0;
    /// As the band names it. May be empty.
    std::string unit;
    /// These two are from the attributes of the CF conventions, as netCDF files have them.
    bool positiveDown = false;
    bool overEllipsoid = false;
    std::optional<float> noData;
};

/// An open raster, for one thread at a time. Everything throws InputError.
class RasterFile {
public:
    explicit RasterFile(RasterSource source);

    RasterLayout layout() const;
    RasterBands bands() const;
    RasterValues values() const;
    std::string copyright() const;
    std::string format() const;

    /// Empty if it names no coordinate system.
    std::string crsWkt() const;
    /// A coordinate system in any of the forms that GDAL reads. Empty for other text.
    std::string wktOf(const std::string& crs) const;
    /// Around its corners, in its own coordinates, easting or longitude first.
    Box extent() const;
    void setProjection(std::shared_ptr<const RasterProjection> projection);

    /// Pixel by pixel, then band by band, with `stride` values a pixel. `Value` is uint8_t or float.
    template <class Value>
    void read(const RasterWindow& window, std::vector<int> bands, bool averages, Value* into, int stride);
    /// From 0 where none of the bands has data to 255; empty where all is data.
    Bytes readCoverage(const RasterWindow& window, const RasterBands& bands);

    // In place, between columns and rows and longitudes and latitudes. A point that has no image becomes NaN.
    // They need the projection.
    void toDegrees(std::span<double> x, std::span<double> y);
    /// The points lie evenly along a parallel, so most of them can be interpolated.
    void toPixels(std::span<double> x, std::span<double> y);
    void toPixelsExactly(std::span<double> x, std::span<double> y);

private:
    using Handle = std::unique_ptr<void, void (*)(void*)>;

    struct Locator;

    void makeTransformers(const GdalCall& call);
    void* spatialReference() const;
    void* band(int number) const;
    RasterWindow atFullSize(const RasterWindow& window) const;

    RasterSource source_;
    RasterSize size_;
    Handle dataset_;
    /// On the heap, since GDAL keeps a pointer to it.
    std::shared_ptr<Locator> locator_;
    Handle interpolating_;
};

}  // namespace geodrape
