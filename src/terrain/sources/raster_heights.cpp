#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "terrain/sources/source_kinds.hpp"
#include "tiles/sources/raster/raster_pixels.hpp"
#include "tiles/sources/raster/raster_projection.hpp"

namespace geodrape::terrain {
namespace {

constexpr int tileLevel = 7;
constexpr int rasterTilePx = 1 << tileLevel;

// The raster pyramid stores opaque four-byte pixels. Here each holds a float.

float heightIn(const formats::Image& pixels, int x, int y) {
    return loadLittle<float>(pixels.pixel(x, y));
}

formats::Image halvedHeights(const formats::Image& pixels) {
    formats::Image half((pixels.width + 1) / 2, (pixels.height + 1) / 2);
    for (int y = 0; y < half.height; ++y) {
        for (int x = 0; x < half.width; ++x) {
            float sum = 0;
            float count = 0;
            for (int i = 0; i < 4; ++i) {
                const float heightM = heightIn(pixels, std::min(2 * x + i % 2, pixels.width - 1),
                                               std::min(2 * y + i / 2, pixels.height - 1));
                sum += std::isnan(heightM) ? 0 : heightM;
                count += std::isnan(heightM) ? 0.0F : 1.0F;
            }
            storeLittle(half.pixel(x, y), count > 0 ? sum / count : NAN);
        }
    }
    return half;
}

formats::Image readHeights(tiles::RasterFile& file, const tiles::RasterWindow& window,
                           const tiles::RasterValues& values, double unitM) {
    std::vector<float> stored(static_cast<size_t>(window.width) * window.height);
    file.read(window, {1}, true, stored.data(), 1);
    const Bytes coverage = file.readCoverage(window, file.bands());
    // Many files use this no-data value without declaring it.
    constexpr float customaryNoData = -9999;
    formats::Image pixels(window.width, window.height);
    for (size_t i = 0; i < stored.size(); ++i) {
        const double heightM = (stored[i] * values.scale + values.offset) * unitM;
        const bool isData = (coverage.empty() || coverage[i] > 0) && stored[i] != customaryNoData &&
                            stored[i] != values.noData && heightM >= lowestGroundM && heightM <= highestGroundM;
        storeLittle(&pixels.rgba[4 * i], isData ? static_cast<float>(heightM) : NAN);
    }
    return pixels;
}

/// The geometric mean of a pixel's sides, halfway from the raster's edge to its middle, which may be a pole.
double measurePixelM(tiles::RasterFile& file, tiles::RasterSize size, const geo::GeoBox& bounds) {
    const bool holdsOnePole = (bounds.southDeg <= -90) != (bounds.northDeg >= 90);
    const glm::dvec2 at = glm::dvec2(size.width, size.height) * (holdsOnePole ? 0.25 : 0.5);
    std::array x{at.x, at.x + 1, at.x};
    std::array y{at.y, at.y, at.y + 1};
    file.toDegrees(x, y);
    const auto point = [&](size_t i) { return geo::toEcef({y[i], x[i], 0}); };
    return std::sqrt(glm::length(glm::cross(point(1) - point(0), point(2) - point(0))));
}

class HeightRaster {
public:
    HeightRaster(tiles::OpenedRaster raster, const tiles::RasterValues& values, double unitM, double pixelM,
                 std::unique_ptr<const geo::SeaLevel> sea)
        : size_(raster.place.size),
          pixelM_(pixelM),
          sea_(std::move(sea)),
          locator_(raster.source),
          pixels_(
              std::move(raster),
              [=](tiles::RasterFile& file, const tiles::RasterWindow& window) {
                  return readHeights(file, window, values, unitM);
              },
              halvedHeights) {}

    int maxZoom() const { return std::max(tiles::lastLevelOf(size_) - tileLevel, 0); }
    double topTilePx() const { return std::ldexp(rasterTilePx, maxZoom()); }

    std::vector<PyramidPoint> locate(std::span<const geo::Geodetic> places) {
        std::vector<double> x(places.size());
        std::vector<double> y(places.size());
        std::ranges::transform(places, x.begin(), &geo::Geodetic::lonDeg);
        std::ranges::transform(places, y.begin(), &geo::Geodetic::latDeg);
        {
            const std::scoped_lock lock(locatorMutex_);
            locator_.toPixelsExactly(x, y);
        }
        std::vector<PyramidPoint> points(places.size());
        for (size_t i = 0; i < points.size(); ++i) points[i].at = glm::dvec2(x[i], y[i]) / topTilePx();
        return points;
    }

    HeightTile read(geo::TileId tile, const std::stop_token& stop) {
        tiles::RasterWindow window{maxZoom() - tile.zoom, static_cast<int>(tile.x) * rasterTilePx,
                                   static_cast<int>(tile.y) * rasterTilePx};
        const tiles::RasterSize size = size_.atLevel(window.level);
        window.width = std::min(size.width - window.left, rasterTilePx);
        window.height = std::min(size.height - window.top, rasterTilePx);
        if (window.width <= 0 || window.height <= 0) return {};
        const formats::Image pixels = pixels_.read(window, stop);
        HeightTile heights(static_cast<size_t>(rasterTilePx) * rasterTilePx, NAN);
        for (int y = 0; y < window.height; ++y) {
            for (int x = 0; x < window.width; ++x) heights[y * rasterTilePx + x] = heightIn(pixels, x, y);
        }
        if (sea_) lowerToSeaLevel(window, heights);
        return heights;
    }

private:
    /// Converts ellipsoidal heights to the vertical datum of sea level. The geoid is smooth, so it is looked up only
    /// every few pixels, and less often in overviews, which are only drawn.
    void lowerToSeaLevel(const tiles::RasterWindow& window, HeightTile& heights) {
        constexpr double longestStepM = 200;
        int step = 16;
        while (step > (window.level == 0 ? 1 : 4) && std::ldexp(step * pixelM_, window.level) > longestStepM) step /= 2;
        const int gridSide = rasterTilePx / step + 1;
        std::vector<double> x;
        std::vector<double> y;
        for (int i = 0; i < gridSide * gridSide; ++i) {
            const glm::ivec2 pixel(window.left + i % gridSide * step, window.top + i / gridSide * step);
            x.push_back(std::min<double>(std::ldexp(pixel.x + 0.5, window.level), size_.width));
            y.push_back(std::min<double>(std::ldexp(pixel.y + 0.5, window.level), size_.height));
        }
        {
            const std::scoped_lock lock(locatorMutex_);
            locator_.toDegrees(x, y);
        }
        std::vector<double> seaM(x.size());
        for (size_t i = 0; i < x.size(); ++i) seaM[i] = sea_->overEllipsoidM(y[i], x[i]);
        for (int i = 0; i < rasterTilePx * rasterTilePx; ++i) {
            const glm::ivec2 pixel(i % rasterTilePx, i / rasterTilePx);
            const double* corner = &seaM[pixel.y / step * gridSide + pixel.x / step];
            const glm::dvec2 share = glm::dvec2(pixel % step) / static_cast<double>(step);
            heights[i] -=
                static_cast<float>(std::lerp(std::lerp(corner[0], corner[1], share.x),
                                             std::lerp(corner[gridSide], corner[gridSide + 1], share.x), share.y));
        }
    }

    tiles::RasterSize size_;
    double pixelM_;
    std::unique_ptr<const geo::SeaLevel> sea_;
    /// A second handle on the file, so that projecting a place never waits for a read.
    std::mutex locatorMutex_;
    tiles::RasterFile locator_;
    tiles::RasterPixels pixels_;
};

}  // namespace

HeightSource rasterHeights(const tiles::SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                           net::Network& network, const geo::Site* site) {
    tiles::OpenedRaster opened = tiles::openRaster(spec, file, network, site);
    const tiles::RasterValues values = opened.file.values();
    if (values.kind == tiles::RasterValues::Kind::Picture) refusePicture(opened.source.name);
    const geo::VerticalReference vertical = tiles::decideRasterHeights(opened.crs, values, spec);
    const auto facts = std::make_shared<tiles::RasterFacts>(opened.facts);
    facts->notes.insert(facts->notes.end(), vertical.notes.begin(), vertical.notes.end());
    facts->warnings = vertical.warnings;
    std::unique_ptr<const geo::SeaLevel> sea;
    if (vertical.overEllipsoid) {
        sea = std::make_unique<geo::SeaLevel>(vertical.ownEllipsoid ? opened.source.projection->transform() : nullptr);
        const geo::Geodetic middle = facts->bounds.middle();
        if (const auto note = sea->noteAt(middle.latDeg, middle.lonDeg)) facts->notes.push_back(*note);
    }

    const tiles::RasterPlace place = opened.place;
    const double pixelM = measurePixelM(opened.file, place.size, place.bounds);
    if (!(pixelM > 0)) throw InputError(opened.source.name, "its pixels have no size on the Earth");
    const bool fineZoomsOnly = opened.fineZoomsOnly;
    const std::string name = tiles::shortNameOf(spec.location);
    const std::string copyright = opened.file.copyright();
    const auto raster =
        std::make_shared<HeightRaster>(std::move(opened), values, vertical.unitM, pixelM, std::move(sea));

    const bool isGlobal = place.bounds.widthDeg() > 359 && place.bounds.northDeg - place.bounds.southDeg > 170;
    HeightSource source{
        .info = {name, spec.credit.value_or(copyright), place.bounds},
        .layout = HeightSource::Layout::Raster,
        .minZoom = fineZoomsOnly ? std::max(raster->maxZoom() - 1, 0) : 0,
        .maxZoom = raster->maxZoom(),
        .topTileM = pixelM * raster->topTilePx(),
        .extent = glm::dvec2(place.size.width, place.size.height) / raster->topTilePx(),
        .hasBoundary = !isGlobal,
        .featherPx = std::clamp(std::min(place.size.width, place.size.height) / 32.0, 2.0, 48.0),
        .locate = [raster](std::span<const geo::Geodetic> places) { return raster->locate(places); },
        .decoder = {.decode = [raster](geo::TileId tile, ByteSpan,
                                       const std::stop_token& stop) { return raster->read(tile, stop); },
                    .blockingIo = true}};
    source.info.raster = facts;
    *source.knownTilePx = rasterTilePx;
    return source;
}

bool isHeightRaster(const tiles::SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                    net::Network& network) {
    return tiles::readRasterValues(spec, file, network).kind == tiles::RasterValues::Kind::Measures;
}

}  // namespace geodrape::terrain
