#include "tiles/sources/low_zooms.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "base/error.hpp"
#include "tiles/sources/tile_images.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t mostCoarsestTiles = 256;
/// Beyond this many zooms, a source tile is smaller than a pixel.
constexpr int mostZoomsAdded = 8;
/// Tiles at least this many zooms coarser are made from cached thumbnails.
constexpr int thumbnailZooms = 3;

/// The tiles of a zoom that meet the box, or nothing if they are too many.
std::vector<geo::TileId> tilesIn(const geo::GeoBox& box, int zoom) {
    std::vector<geo::TileId> tiles{geo::TileId{}};
    while (!tiles.empty() && tiles.front().zoom < zoom) {
        std::vector<geo::TileId> children;
        for (const geo::TileId tile : tiles) {
            for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
                if (tile.child(quadrant).overlaps(box)) children.push_back(tile.child(quadrant));
            }
        }
        if (children.size() > mostCoarsestTiles) return {};
        tiles = std::move(children);
    }
    return tiles;
}

class LowZoomPainter {
public:
    LowZoomPainter(TilePainter painter, const std::vector<geo::TileId>& coarsest)
        : painter_(std::move(painter)), zoom_(coarsest.front().zoom), pieces_(coarsest.size()) {
        for (size_t i = 0; i < coarsest.size(); ++i) pieces_[i].tile = coarsest[i];
    }

    std::optional<formats::Image> paint(geo::TileId tile) {
        if (tile.zoom >= zoom_) return painter_(tile);
        const int steps = zoom_ - tile.zoom;
        std::optional<formats::Image> mosaic;
        for (Piece& piece : pieces_) {
            if (piece.tile.x >> steps != tile.x || piece.tile.y >> steps != tile.y) continue;
            std::optional<formats::Image> picture =
                steps < thumbnailZooms ? paintOrSkip(piece.tile) : thumbnailOf(piece);
            if (!picture) continue;
            const int sidePx = steps < thumbnailZooms ? standardSide(picture->width) : picture->width << thumbnailZooms;
            if (!mosaic) mosaic.emplace(sidePx, sidePx);
            const int cellPx = mosaic->width >> steps;
            const auto corner = [&](uint32_t index) { return static_cast<int>(index % (1U << steps)) * cellPx; };
            paste(resampled(std::move(*picture), cellPx), *mosaic, corner(piece.tile.x), corner(piece.tile.y));
        }
        return mosaic;
    }

private:
    struct Piece {
        geo::TileId tile;
        std::mutex mutex;
        bool isMade = false;
        std::optional<formats::Image> thumbnail;
    };

    /// A damaged tile is reported when it is wanted itself.
    std::optional<formats::Image> paintOrSkip(geo::TileId tile) const {
        try {
            return painter_(tile);
        } catch (const InputError&) {
            return std::nullopt;
        }
    }

    std::optional<formats::Image> thumbnailOf(Piece& piece) const {
        const std::scoped_lock lock(piece.mutex);
        if (std::exchange(piece.isMade, true)) return piece.thumbnail;
        if (std::optional<formats::Image> picture = paintOrSkip(piece.tile)) {
            const int sidePx = standardSide(picture->width) >> thumbnailZooms;
            piece.thumbnail = resampled(std::move(*picture), sidePx);
        }
        return piece.thumbnail;
    }

    TilePainter painter_;
    int zoom_;
    std::vector<Piece> pieces_;
};

}  // namespace

void addLowZooms(MapInfo& info, TilePainter& painter) {
    const std::vector<geo::TileId> coarsest = tilesIn(info.bounds, info.minZoom);
    if (info.minZoom == 0 || coarsest.empty()) return;
    painter = [lower = std::make_shared<LowZoomPainter>(painter, coarsest)](geo::TileId tile) {
        return lower->paint(tile);
    };
    info.minZoom = std::max(0, info.minZoom - mostZoomsAdded);
}

}  // namespace geodrape::tiles
