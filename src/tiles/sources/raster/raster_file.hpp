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

namespace geodrape::tiles {

class RasterProjection;

/// What is needed to open a raster, once for each thread that reads it.
struct RasterSource {
    /// The path to give GDAL, which starts with /vsicurl/ for a URL.
    std::string path;
    /// The raster's name in messages.
    std::string name;
    std::shared_ptr<RemoteFiles> remoteFiles;
    /// Null until its coordinate system has been decided.
    std::shared_ptr<const RasterProjection> projection;
};

/// How a raster is stored, which decides what is quick to read.
struct RasterLayout {
    RasterSize size;
    /// The size of the tiles or strips that the raster is stored in.
    RasterSize block;
    /// The level of its coarsest overview; 0 without any.
    int overviewLevels = 0;
    /// Whether random access is slow, as in PNG, JPEG or wide strips, where a small window costs many whole rows.
    bool isSequential = false;
};

/// Which bands give the colours. Bands are numbered from 1.
struct RasterBands {
    /// Red, green and blue, or one for grey or a palette.
    std::vector<int> colour;
    /// The alpha band, or 0 for none.
    int alpha = 0;
    std::vector<std::array<uint8_t, 4>> palette;
    /// Whether the colours are bytes, to be shown as they are.
    bool isPlain = false;
    /// The alpha band's value for an opaque pixel.
    float fullAlpha = 255;
};

/// What the numbers of the first band stand for.
struct RasterValues {
    /// Picture is colour imagery. Counts is one band of unsigned integers, which may be grey imagery or heights.
    /// Measures is one band of any other type.
    enum class Kind { Picture, Counts, Measures };

    Kind kind = Kind::Picture;
    double scale = 1;
    double offset = 0;
    /// The unit that the band names. May be empty.
    std::string unit;
    /// Whether the values are depths, according to the band's netCDF (CF) attributes.
    bool positiveDown = false;
    /// Whether those attributes say that the values are measured from the ellipsoid, and not from sea level.
    bool overEllipsoid = false;
    std::optional<float> noData;
};

/// A raster opened by GDAL, for one thread at a time. Methods throw InputError.
class RasterFile {
public:
    explicit RasterFile(RasterSource source);

    RasterLayout layout() const;
    RasterBands bands() const;
    RasterValues values() const;
    std::string copyright() const;
    std::string format() const;

    /// Empty if the raster names no coordinate system.
    std::string crsWkt() const;
    /// Converts a coordinate system in any form that GDAL reads to WKT. Empty for other text.
    std::string wktOf(const std::string& crs) const;
    /// The bounds of its corners, in its own coordinates, easting or longitude first.
    geo::Box extent() const;
    void setProjection(std::shared_ptr<const RasterProjection> projection);

    /// Reads pixel-interleaved values, `stride` to a pixel. `Value` is uint8_t or float.
    /// `averages` chooses average resampling over nearest neighbour.
    template <class Value>
    void read(const RasterWindow& window, std::vector<int> bands, bool averages, Value* into, int stride);
    /// Reads the no-data mask: from 0 where no band has data to 255. Empty if every pixel is valid.
    Bytes readCoverage(const RasterWindow& window, const RasterBands& bands);

    // These convert in place between pixel coordinates and longitude and latitude, and need setProjection() first.
    // A point that cannot be transformed becomes NaN.
    void toDegrees(std::span<double> x, std::span<double> y);
    /// The points must be evenly spaced along a parallel, since most of them are interpolated.
    void toPixels(std::span<double> x, std::span<double> y);
    void toPixelsExactly(std::span<double> x, std::span<double> y);

private:
    using Handle = std::unique_ptr<void, void (*)(void*)>;

    /// Converts between the raster's pixels and WGS84, by way of the raster's own coordinate system.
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
    /// GDAL's approximate transformer, for toPixels().
    Handle interpolating_;
};

}  // namespace geodrape::tiles
