#include "tiles/sources/raster/raster_warp.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formats/tiles/tile_metadata.hpp"
#include "tiles/sources/raster/raster_pyramid.hpp"

namespace geodrape::tiles {
namespace {

constexpr int gridCells = 32;
constexpr size_t tilePixels = size_t{geo::tileSizePx} * geo::tileSizePx;
constexpr double mostWindowPixels = 1024 * 1024;
/// Added before a level is rounded down. Less gives sharper tiles, more gives smoother ones.
constexpr double levelBias = 0.3;

bool holds(RasterSize size, double column, double row) {
    return column >= 0 && column <= size.width && row >= 0 && row <= size.height;
}

bool holdsPole(RasterFile& file, RasterSize size, double latDeg) {
    double x = 0;
    double y = latDeg;
    file.toPixels({&x, 1}, {&y, 1});
    return x > 0 && x < size.width && y > 0 && y < size.height;
}

/// The length of a pixel's shorter side on the Mercator square.
double pixelStep(RasterFile& file, const glm::dvec2& pixel) {
    std::array x{pixel.x, pixel.x + 1, pixel.x};
    std::array y{pixel.y, pixel.y, pixel.y + 1};
    file.toDegrees(x, y);
    const auto stepTo = [&](size_t i) {
        const glm::dvec2 step = geo::toMercator(y[i], x[i]) - geo::toMercator(y[0], x[0]);
        return std::hypot(std::remainder(step.x, 1.0), step.y);
    };
    return std::fmin(stepTo(1), stepTo(2));
}

/// Takes a bilinear sample, and converts it from premultiplied to straight alpha.
void sample(const formats::Image& image, glm::dvec2 at, uint8_t* to) {
    at = glm::clamp(at - 0.5, glm::dvec2(0), glm::dvec2(image.width - 1, image.height - 1));
    const glm::ivec2 first(at);
    const glm::ivec2 second = glm::min(first + 1, glm::ivec2(image.width - 1, image.height - 1));
    const glm::ivec2 share((at - glm::dvec2(first)) * 256.0);
    std::array<int, 4> mixed{};
    for (int i = 0; i < 4; ++i) {
        const auto along = [&](int y) {
            return image.pixel(first.x, y)[i] * (256 - share.x) + image.pixel(second.x, y)[i] * share.x;
        };
        mixed[i] = (along(first.y) * (256 - share.y) + along(second.y) * share.y + 0x8000) >> 16;
    }
    const int alpha = mixed[3];
    for (int i = 0; i < 3 && alpha > 0; ++i) {
        to[i] = static_cast<uint8_t>(alpha == 255 ? mixed[i] : std::min((mixed[i] * 255 + alpha / 2) / alpha, 255));
    }
    to[3] = static_cast<uint8_t>(alpha);
}

}  // namespace

std::optional<RasterPlace> locateRaster(RasterFile& file) {
    const RasterSize size = file.layout().size;
    std::vector<double> x;
    std::vector<double> y;
    for (int row = 0; row <= gridCells; ++row) {
        for (int column = 0; column <= gridCells; ++column) {
            x.push_back(1.0 * size.width * column / gridCells);
            y.push_back(1.0 * size.height * row / gridCells);
        }
    }
    file.toDegrees(x, y);
    // Longitudes count from the middle's, so that 180 degrees is no edge.
    const double middleLon = x[x.size() / 2];
    glm::dvec2 low(INFINITY);
    glm::dvec2 high(-INFINITY);
    bool isWhole = true;
    for (size_t i = 0; i < x.size(); ++i) {
        const glm::dvec2 place(std::remainder(x[i] - middleLon, 360), y[i]);
        isWhole &= !std::isnan(place.x);
        if (std::isnan(place.x)) continue;
        low = glm::min(low, place);
        high = glm::max(high, place);
    }
    if (!(low.y < high.y)) return std::nullopt;

    // Edges bulge between the points of the grid, and far more where they run off the Earth.
    const glm::dvec2 margin = (high - low) * (isWhole ? 0.001 : 0.1);
    const double centre = std::remainder(middleLon, 360);
    geo::GeoBox box{centre + low.x - margin.x, std::max(low.y - margin.y, -90.0), centre + high.x + margin.x,
                    std::min(high.y + margin.y, 90.0)};
    geo::GeoBox tight{centre + low.x, low.y, centre + high.x, high.y};
    const bool holdsNorth = holdsPole(file, size, 90);
    const bool holdsSouth = holdsPole(file, size, -90);
    if (holdsNorth || holdsSouth || high.x - low.x > 330) {
        box = {-180, holdsSouth ? -90 : box.southDeg, 180, holdsNorth ? 90 : box.northDeg};
        tight = {-180, holdsSouth ? -90 : low.y, 180, holdsNorth ? 90 : high.y};
    }
    // Around a pole, the middle is off the Mercator square.
    const double step = pixelStep(file, glm::dvec2(size.width, size.height) * (holdsNorth || holdsSouth ? 0.25 : 0.5));
    const std::optional<geo::GeoBox> bounds = formats::checkedBox(box);
    if (!bounds || !(step > 0)) return std::nullopt;
    return RasterPlace{size, *bounds, -std::log2(step * geo::tileSizePx), formats::checkedBox(tight).value_or(*bounds)};
}

TileWarp::TileWarp(RasterFile& file, const RasterPlace& place, geo::TileId tile)
    : size_(place.size), columns_(tilePixels, NAN), rows_(tilePixels, NAN) {
    traceRows(file, place.bounds, tile);
    chooseWindow(place.nativeZoom, tile);
}

/// Traces only within the bounds: far from its area a projection gives nonsense, which could land in the raster.
void TileWarp::traceRows(RasterFile& file, const geo::GeoBox& bounds, geo::TileId tile) {
    const auto centre = [&](uint32_t index, size_t pixel) {
        return (index + (static_cast<double>(pixel) + 0.5) / geo::tileSizePx) / tile.tilesAcross();
    };
    std::array<double, geo::tileSizePx> longitudes{};
    for (size_t x = 0; x < longitudes.size(); ++x) longitudes[x] = geo::mercatorLonDeg(centre(tile.x, x));
    const auto isCovered = [&](double lonDeg) { return bounds.coversLongitude(lonDeg); };

    for (auto start = std::ranges::find_if(longitudes, isCovered); start != longitudes.end();) {
        const auto end = std::find_if_not(start, longitudes.end(), isCovered);
        for (size_t y = 0; y < geo::tileSizePx; ++y) {
            const double latDeg = geo::mercatorLatDeg(centre(tile.y, y));
            if (latDeg < bounds.southDeg || latDeg > bounds.northDeg) continue;
            const size_t first = y * geo::tileSizePx + (start - longitudes.begin());
            const std::span columns = std::span(columns_).subspan(first, end - start);
            const std::span rows = std::span(rows_).subspan(first, end - start);
            std::copy(start, end, columns.begin());
            std::ranges::fill(rows, latDeg);
            file.toPixels(columns, rows);
        }
        start = std::find_if(end, longitudes.end(), isCovered);
    }
}

void TileWarp::chooseWindow(double nativeZoom, geo::TileId tile) {
    glm::dvec2 low(INFINITY);
    glm::dvec2 high(-INFINITY);
    for (size_t i = 0; i < tilePixels; ++i) {
        if (!holds(size_, columns_[i], rows_[i])) {
            columns_[i] = NAN;
            continue;
        }
        low = glm::min(low, {columns_[i], rows_[i]});
        high = glm::max(high, {columns_[i], rows_[i]});
    }
    if (low.x > high.x) return;
    int level = static_cast<int>(std::clamp<double>(nativeZoom - tile.zoom + levelBias, 0, lastLevelOf(size_)));
    while (std::ldexp((high.x - low.x) * (high.y - low.y), -2 * level) > mostWindowPixels) ++level;
    // One more pixel all round, for the filter.
    const RasterSize size = size_.atLevel(level);
    const glm::ivec2 first(glm::max(low * std::exp2(-level) - 1.0, 0.0));
    const glm::ivec2 end(glm::min(high * std::exp2(-level) + 2.0, glm::dvec2(size.width, size.height)));
    window_ = {level, first.x, first.y, end.x - first.x, end.y - first.y};
}

formats::Image TileWarp::paint(const formats::Image& pixels, bool isSqueezed) const {
    const glm::dvec2 count(window_->width, window_->height);
    const glm::dvec2 origin = glm::dvec2(window_->left, window_->top) * std::exp2(window_->level);
    glm::dvec2 extent = count * std::exp2(window_->level);
    if (isSqueezed) extent = glm::min(extent, glm::dvec2(size_.width, size_.height) - origin);
    const glm::dvec2 scale = count / extent;

    formats::Image tile(geo::tileSizePx, geo::tileSizePx);
    for (size_t i = 0; i < tilePixels; ++i) {
        if (!std::isnan(columns_[i]))
            sample(pixels, (glm::dvec2(columns_[i], rows_[i]) - origin) * scale, &tile.rgba[4 * i]);
    }
    return tile;
}

}  // namespace geodrape::tiles
