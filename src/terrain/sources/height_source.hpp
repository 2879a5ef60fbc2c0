#pragma once

#include <atomic>
#include <memory>
#include <span>

#include "tiles/sources/tile_loader.hpp"

namespace geodrape {

struct RasterFacts;
struct Site;

/// A square of heights in rows, with NaN where there is no data. It is empty where the source has no such tile.
using HeightTile = std::vector<float>;

/// No ground is outside these; a value that is counts as no data.
constexpr float lowestGroundM = -11500;
constexpr float highestGroundM = 9500;

struct HeightInfo {
    /// Short, and free of keys.
    std::string name;
    std::string credit;
    GeoBox bounds;
    /// Where its finest tiles lie, if that is known to differ from `bounds`.
    std::optional<GeoBox> focus;
    /// How fine it really is, where its pixels are finer than its data.
    std::optional<double> resolutionM;
    /// From `#blend=add`.
    bool adds = false;
    /// Null unless it is a raster.
    std::shared_ptr<const RasterFacts> raster;
};

/// A place on a source: on which of its pyramids, and where, as a share of that pyramid's top tile. NaN for no place.
struct SheetPoint {
    glm::dvec2 at{0};
    int sheet = 0;
};

/// Elevation as pyramids of tiles, whatever it is stored as. It never changes, and any thread may use it.
struct HeightSource {
    enum class Layout {
        /// One pyramid, which wraps at 180 degrees.
        Mercator,
        /// One pyramid in the raster's own pixels.
        Raster,
        /// One for each face, side by side along x. Tiles have one more row and column, which they share.
        Cube,
    };

    HeightInfo info;
    Layout layout = Layout::Mercator;
    int minZoom = 0;
    int maxZoom = 0;
    /// A server's is known only from its first tile, and is 0 until then.
    std::shared_ptr<std::atomic<int>> knownTilePx = std::make_shared<std::atomic<int>>(0);
    /// The width of the top tile; Mercator's is that at the equator.
    double topTileM = equatorLengthM;
    /// The share of the top tile that a raster fills.
    glm::dvec2 extent{1};
    /// Whether it ends somewhere short of the whole Earth, and has to be feathered there.
    bool hasRim = false;
    /// The width of the band in which it fades into what is beneath, in its finest pixels.
    double featherPx = 8;
    /// It may block, and throw InputError.
    std::function<std::vector<SheetPoint>(std::span<const Geodetic>)> locate;
    /// Its product is a HeightTile.
    TileRecipe recipe;

    int tilePx() const { return *knownTilePx > 0 ? knownTilePx->load() : tileSizePx; }
    double pixelM(int zoom, double latDeg) const;
    /// How fine its finest data is.
    double resolutionM(double latDeg) const;
    /// Whether its depths are somebody's measurement of a small site, which a flat sea must not cover.
    bool isSurvey() const;
};

/// Opens SOURCE or SOURCE#SETTINGS as elevation. It may read files or ask a server.
/// A raster is placed by way of the site's datum. Throws InputError, or UsageError for a malformed setting.
std::shared_ptr<const HeightSource> openHeights(const std::string& source, Network& network,
                                                const Site* site = nullptr);

/// Whether a plain FILE argument that looks like a map holds heights. It opens a local raster, but asks no server.
bool holdsHeights(const std::string& source, Network& network);

}  // namespace geodrape
