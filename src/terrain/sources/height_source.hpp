#pragma once

#include <atomic>
#include <memory>
#include <span>

#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_decoder.hpp"

namespace geodrape::tiles {
struct RasterFacts;
}  // namespace geodrape::tiles

namespace geodrape::geo {
struct Site;
}  // namespace geodrape::geo

namespace geodrape::terrain {

/// A square of heights in rows, with NaN where there is no data. It is empty where the source has no such tile.
using HeightTile = std::vector<float>;

/// A value outside this range counts as no data.
constexpr float lowestGroundM = -11500;
constexpr float highestGroundM = 9500;

/// The metadata of an elevation source.
struct HeightInfo {
    /// A short display name, with no API key in it.
    std::string name;
    std::string credit;
    geo::GeoBox bounds;
    /// Where its finest tiles lie, if that is known to differ from `bounds`.
    std::optional<geo::GeoBox> focus;
    /// The data's true resolution, where it is coarser than the pixels.
    std::optional<double> resolutionM;
    /// Whether its heights are added to those of other sources. Set by `#blend=add`.
    bool adds = false;
    /// Null unless the source is a raster file.
    std::shared_ptr<const tiles::RasterFacts> raster;
};

/// A position in a source: the index of a tile pyramid, and coordinates from 0 to 1 across that pyramid's top tile.
/// They are NaN for a place that cannot be projected.
struct PyramidPoint {
    glm::dvec2 at{0};
    int pyramid = 0;
};

/// An elevation source (a DEM, DTM or DSM) as pyramids of tiles, whatever its format. Immutable and thread-safe.
struct HeightSource {
    enum class Layout {
        /// One pyramid, which wraps at 180 degrees.
        Mercator,
        /// One pyramid in the raster's own pixels.
        Raster,
        /// One pyramid for each cube face, side by side along x. Tiles share an extra row and column with neighbours.
        Cube,
    };

    HeightInfo info;
    Layout layout = Layout::Mercator;
    int minZoom = 0;
    int maxZoom = 0;
    /// The tile size. For a server it is 0 until the first tile arrives.
    std::shared_ptr<std::atomic<int>> knownTilePx = std::make_shared<std::atomic<int>>(0);
    /// The width of the top tile on the ground. For Mercator, it is measured at the equator.
    double topTileM = geo::equatorLengthM;
    /// The fractions of the top tile's width and height that a raster fills.
    glm::dvec2 extent{1};
    /// Whether the source covers less than the whole Earth, and so must be blended into the others at its boundary.
    bool hasBoundary = false;
    /// The width of the feather, the band in which the source fades into coarser ones, in its finest pixels.
    double featherPx = 8;
    /// Projects places into the source. It may block, and may throw InputError.
    std::function<std::vector<PyramidPoint>(std::span<const geo::Geodetic>)> locate;
    tiles::TileDecoder<HeightTile> decoder;

    int tilePx() const { return *knownTilePx > 0 ? knownTilePx->load() : geo::tileSizePx; }
    double pixelM(int zoom, double latDeg) const;
    /// The resolution of its finest data.
    double resolutionM(double latDeg) const;
    /// Whether the source is fine enough to count as a site survey: finer than 20 m, or 1 m for Mercator tiles. A
    /// survey's small holes are interpolated, and its depths are not replaced by a flat sea.
    bool isSurvey() const;
};

/// Opens SOURCE or SOURCE#SETTINGS as elevation. It may read files or ask a server. A raster is placed through the
/// datum that all layers share (`site`). Throws InputError, or UsageError for a malformed setting.
std::shared_ptr<const HeightSource> openHeights(const std::string& source, net::Network& network,
                                                const geo::Site* site = nullptr);

/// Whether a raster or tile set that was given as a bare FILE argument holds heights, and not imagery. It opens a local
/// raster, but asks no server.
bool holdsHeights(const std::string& source, net::Network& network);

}  // namespace geodrape::terrain
