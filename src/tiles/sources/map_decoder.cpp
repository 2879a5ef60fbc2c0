#include "tiles/sources/map_decoder.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <unordered_set>

#include "tiles/sources/tile_images.hpp"
#include "tiles/sources/tile_loader.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t smallBacklog = 6;
constexpr size_t largeBacklog = 2;
/// How many unrequested quarters of large images are kept. A moving view soon requests them.
constexpr size_t mostSpares = 4;

using Pieces = std::vector<TileArrival>;

/// The tiles that one picture of the source gives.
std::vector<geo::TileId> piecesOf(geo::TileId source, int sidePx) {
    std::vector<geo::TileId> pieces;
    if (sidePx != largeSidePx || source.zoom == 0) pieces.push_back(source);
    for (unsigned quadrant = 0; sidePx == largeSidePx && quadrant < 4; ++quadrant) {
        pieces.push_back(source.child(quadrant));
    }
    return pieces;
}

Pieces cut(geo::TileId source, formats::Image picture, int sidePx) {
    picture = resampled(std::move(picture), sidePx);
    Pieces pieces;
    if (sidePx == geo::tileSizePx) {
        pieces.push_back({source, TilePixels(std::move(picture))});
        return pieces;
    }
    for (const geo::TileId tile : piecesOf(source, sidePx)) {
        const auto corner = [](uint32_t index) { return static_cast<int>(index % 2) * geo::tileSizePx; };
        pieces.push_back(
            {tile, TilePixels(tile == source ? resampled(picture, geo::tileSizePx)
                                             : cropped(picture, corner(tile.x), corner(tile.y), geo::tileSizePx))});
    }
    return pieces;
}

TileDecoder<Pieces> toTileDecoder(MapDecoder map, std::shared_ptr<std::atomic<int>> side) {
    auto decode = [paint = std::move(map.paint), side = std::move(side)](
                      geo::TileId tile, ByteSpan downloaded, const std::stop_token& stop) -> std::optional<Pieces> {
        std::optional<formats::Image> picture = paint(tile, downloaded, stop);
        if (!picture) return std::nullopt;
        int unknown = 0;
        if (picture->width >= smallestRepresentativeSidePx)
            side->compare_exchange_strong(unknown, standardSide(picture->width));
        return cut(tile, std::move(*picture), std::max(side->load(), geo::tileSizePx));
    };
    return {map.info.name, std::move(map.httpRequestFor), std::move(decode), map.blockingIo};
}

class DecodingMapSource final : public MapTileSource {
public:
    DecodingMapSource(MapDecoder decoder, const TileSourceContext& context)
        : info_(decoder.info),
          paintedSide_(std::make_shared<std::atomic<int>>(decoder.sidePx == 0 ? 0 : standardSide(decoder.sidePx))),
          loader_(toTileDecoder(std::move(decoder), paintedSide_), context, smallBacklog) {
        learnSide();
    }

    const MapInfo& info() const override { return info_; }

    void want(std::span<const geo::TileId> tiles) override {
        requestQueue_.assign(tiles.begin(), tiles.end());
        wanted_ = {tiles.begin(), tiles.end()};
        const auto isWanted = [this](const TileArrival& piece) { return wanted_.contains(piece.tile); };
        std::erase_if(due_, [&](const Due& due) { return !due.renewed && !isWanted(due.piece); });
        for (auto spare = spares_.begin(); spare != spares_.end();) {
            if (!isWanted(*spare)) {
                ++spare;
                continue;
            }
            due_.push_back({std::move(*spare)});
            spare = spares_.erase(spare);
        }
        forwardRequests();
    }

    std::optional<TileArrival> take() override {
        while (!hasDue()) {
            std::optional<LoadedTile<Pieces>> loaded = loader_.take();
            if (!loaded) return std::nullopt;
            const bool regrouped = learnSide();
            unpack(std::move(*loaded));
            if (regrouped) forwardRequests();
        }
        const auto next = std::ranges::find_if(due_, [this](const Due& due) { return isFinal(due); });
        TileArrival arrival = std::move(next->piece);
        due_.erase(next);
        wanted_.erase(arrival.tile);
        return arrival;
    }

    TileSourceStatus status() const override {
        TileSourceStatus status = loader_.status();
        status.active += due_.size();
        status.busy |= !due_.empty();
        return status;
    }

private:
    struct Due {
        TileArrival piece;
        bool renewed = false;
    };

    /// Until the image size is known, an absent tile may yet turn out to be a quarter of its parent.
    bool isFinal(const Due& due) const { return sidePx_ != 0 || due.piece.pixels || !loader_.status().busy; }
    bool hasDue() const {
        return std::ranges::any_of(due_, [this](const Due& due) { return isFinal(due); });
    }

    /// Returns whether the tiles have turned out to be large.
    bool learnSide() {
        if (sidePx_ != 0) return false;
        sidePx_ = *paintedSide_;
        if (sidePx_ != largeSidePx) return false;
        info_.minZoom += info_.minZoom > 0 ? 1 : 0;
        info_.maxZoom = std::min(info_.maxZoom + 1, geo::finestZoom);
        loader_.setBacklog(largeBacklog);
        due_.clear();
        return true;
    }

    bool offers(geo::TileId tile) const {
        const bool inWorld = tile.zoom >= info_.minZoom && tile.zoom <= info_.maxZoom && tile.x < tile.tilesAcross() &&
                             tile.y < tile.tilesAcross();
        return inWorld && tile.overlaps(info_.bounds);
    }

    void forwardRequests() {
        std::unordered_set<geo::TileId> answered;
        for (const Due& due : due_) answered.insert(due.piece.tile);
        std::vector<geo::TileId> sources;
        for (const geo::TileId tile : requestQueue_) {
            if (!wanted_.contains(tile) || !answered.insert(tile).second) continue;
            if (offers(tile)) {
                sources.push_back(sidePx_ == largeSidePx && tile.zoom > 0 ? tile.parent() : tile);
            } else {
                due_.push_back({{tile, std::nullopt}});
            }
        }
        loader_.want(sources);
    }

    void unpack(LoadedTile<Pieces> loaded) {
        Pieces pieces;
        if (loaded.content) {
            pieces = std::move(*loaded.content);
        } else {
            for (const geo::TileId tile : piecesOf(loaded.tile, sidePx_)) pieces.push_back({tile, std::nullopt});
        }
        for (TileArrival& piece : pieces) {
            std::erase_if(spares_, [&](const TileArrival& spare) { return spare.tile == piece.tile; });
            std::erase_if(due_, [&](const Due& due) { return due.piece.tile == piece.tile; });
            if (wanted_.contains(piece.tile) || (loaded.renewed && offers(piece.tile))) {
                due_.push_back({std::move(piece), loaded.renewed});
            } else if (piece.pixels && offers(piece.tile)) {
                if (spares_.size() == mostSpares) spares_.pop_front();
                spares_.push_back(std::move(piece));
            }
        }
    }

    MapInfo info_;
    /// Set by the first worker that paints a picture; sidePx_ is this thread's copy.
    std::shared_ptr<std::atomic<int>> paintedSide_;
    int sidePx_ = 0;
    std::vector<geo::TileId> requestQueue_;
    /// The requested tiles that have not been taken.
    std::unordered_set<geo::TileId> wanted_;
    std::deque<Due> due_;
    std::deque<TileArrival> spares_;
    TileLoader<Pieces> loader_;
};

}  // namespace

std::unique_ptr<MapTileSource> makeMapTileSource(MapDecoder decoder, const TileSourceContext& context) {
    return std::make_unique<DecodingMapSource>(std::move(decoder), context);
}

std::unique_ptr<MapTileSource> makePaintedTileSource(MapInfo info, TilePainter painter,
                                                     const TileSourceContext& context) {
    auto paint = [painter = std::move(painter)](geo::TileId tile, ByteSpan, const std::stop_token&) {
        return painter(tile);
    };
    return makeMapTileSource({.info = std::move(info), .paint = std::move(paint), .sidePx = geo::tileSizePx}, context);
}

}  // namespace geodrape::tiles
