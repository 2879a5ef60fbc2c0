#include "vectors/vector_stream.hpp"

#include <fmt/format.h>

#include <mutex>
#include <set>

#include "formats/vector/mvt.hpp"
#include "vectors/render_tile_builder.hpp"

namespace geodrape::vectors {
namespace {

constexpr size_t tileBacklog = 4;
constexpr size_t renderTileBacklog = 12;
/// A tile set with a fine minimum zoom is shown up to this many zooms farther out.
constexpr int maxZoomsOut = 2;
/// From this zoom on, an empty tile of a street map is bare land. A coarser one is outside the map's coverage.
constexpr int firstBareZoom = 8;
/// The bookkeeping cost of a tile that does not exist.
constexpr size_t entryBytes = 256;

struct BuildRequest {
    std::shared_ptr<const FeatureSet> features;
    std::shared_ptr<const VectorStyle> style;
};

tiles::TileDecoder<DecodedVectorTile> vectorTileDecoder(const VectorSource& source) {
    const tiles::TileSet& set = *source.tiles;
    tiles::TileDecoder<DecodedVectorTile> decoder{.name = source.name, .blockingIo = set.isRemote};
    if (set.urlOf)
        decoder.httpRequestFor = [urlOf = set.urlOf](geo::TileId tile) { return net::Request{.url = urlOf(tile)}; };
    decoder.decode = [set](geo::TileId tile, ByteSpan downloaded,
                           const std::stop_token&) -> std::optional<DecodedVectorTile> {
        try {
            const Bytes stored = set.urlOf ? Bytes() : set.read(tile);
            if (!set.urlOf && stored.empty() && !(set.hasEmptyTile && set.hasEmptyTile(tile))) return std::nullopt;
            formats::VectorTile read =
                formats::readMvt(set.urlOf ? downloaded : stored, fmt::format("{}/{}/{}", tile.zoom, tile.x, tile.y));
            return DecodedVectorTile{std::make_shared<FeatureSet>(tile, std::move(read.layers)), read.brokenFeatures};
        } catch (const net::NetworkError&) {
            throw;
        } catch (const net::NotCached&) {
            throw;
        } catch (const InputError& error) {
            return DecodedVectorTile{.fault = error.what()};
        }
    };
    return decoder;
}

std::string counted(size_t count, std::string_view thing) {
    return fmt::format("{} broken {}{}", count, thing, count == 1 ? "" : "s");
}

}  // namespace

/// The features and style for each requested render tile, shared with the workers.
struct VectorStream::BuildRequests {
    std::mutex mutex;
    std::unordered_map<geo::TileId, BuildRequest> byRenderTile;

    BuildRequest find(geo::TileId renderTile) {
        const std::scoped_lock lock(mutex);
        const auto found = byRenderTile.find(renderTile);
        return found == byRenderTile.end() ? BuildRequest() : found->second;
    }
};

VectorStream::VectorStream(std::shared_ptr<const VectorSource> source, std::shared_ptr<Typesetter> typesetter,
                           const tiles::TileSourceContext& context)
    : source_(std::move(source)),
      requests_(std::make_shared<BuildRequests>()),
      tileLoader_(source_->tiles ? std::make_unique<tiles::TileLoader<DecodedVectorTile>>(vectorTileDecoder(*source_),
                                                                                          context, tileBacklog)
                                 : nullptr),
      renderTileLoader_({source_->name,
                         {},
                         [requests = requests_, typesetter, isFile = !source_->tiles](
                             geo::TileId tile, ByteSpan, const std::stop_token&) -> std::optional<Built> {
                             const BuildRequest request = requests->find(tile);
                             if (!request.features) return std::nullopt;
                             auto renderTile = std::make_shared<RenderTile>(
                                 buildRenderTile(*request.features, isFile, tile, *request.style, *typesetter));
                             return Built{renderTile, request.features, request.style,
                                          request.features->tables().empty(), renderTile->bytes()};
                         }},
                        context, renderTileBacklog) {}

VectorStream::~VectorStream() = default;

void VectorStream::takeArrivals() {
    while (const auto loaded = tileLoader_ ? tileLoader_->take() : std::nullopt) {
        const DecodedVectorTile read = loaded->content.value_or(DecodedVectorTile());
        tiles_.put(loaded->tile, read.features, read.features ? read.features->bytes() : entryBytes);
        if (read.brokenFeatures > 0) brokenFeatures_[loaded->tile] = read.brokenFeatures;
        if (!read.fault.empty()) brokenTiles_.insert(loaded->tile);
        if (firstFault_.empty()) firstFault_ = read.fault;
    }
    while (const auto loaded = renderTileLoader_.take()) {
        if (!loaded->content) continue;
        const Built& built = *loaded->content;
        renderTiles_.put(loaded->tile, built, built.bytes);
        if (!built.isBare) hasBackdrop_ = built.renderTile->hasBackdrop;
        // The same polygon comes up in many render tiles.
        maxUntessellated_ = std::max(maxUntessellated_, built.renderTile->brokenFeatures);
    }
}

std::optional<std::shared_ptr<const FeatureSet>> VectorStream::resolve(geo::TileId renderTile,
                                                                       std::vector<geo::TileId>& missing) {
    if (!source_->tiles) return source_->file;
    const formats::TileMetadata& facts = source_->tiles->facts;
    for (int zoom = std::min(renderTile.zoom, *facts.maxZoom); zoom >= *facts.minZoom; --zoom) {
        const geo::TileId tile = ancestorOf(renderTile, zoom);
        if (facts.bounds && !tile.overlaps(*facts.bounds)) continue;
        const auto* features = tiles_.find(tile);
        if (!features) {
            missing.push_back(tile);
            return std::nullopt;
        }
        if (*features) return *features;
    }
    return nullptr;
}

std::vector<WrappedTile> VectorStream::withinZooms(std::span<const WrappedTile> wanted) const {
    const int minZoom = source_->tiles ? std::min(*source_->tiles->facts.minZoom, maxRenderTileZoom) : 0;
    std::vector<WrappedTile> renderTiles;
    for (const auto& [tile, wrap] : wanted) {
        const int finer = std::max(minZoom - tile.zoom, 0);
        for (uint32_t i = 0; finer <= maxZoomsOut && i < 1U << (2 * finer); ++i) {
            renderTiles.push_back(
                {{tile.zoom + finer, (tile.x << finer) + i % (1U << finer), (tile.y << finer) + (i >> finer)}, wrap});
        }
    }
    return renderTiles;
}

PlacedRenderTile VectorStream::place(geo::TileId renderTile, const WrappedTile& part) {
    const Built& built = *renderTiles_.find(renderTile);
    const bool isBareLand = built.isBare && hasBackdrop_ && renderTile.zoom >= firstBareZoom;
    PlacedRenderTile placed{built.renderTile, part.tile, part.wrap, built.renderTile->hasBackdrop || isBareLand,
                            squareOf(part.tile)};
    const geo::GeoBox bounds = source_->tiles ? source_->tiles->facts.bounds.value_or(geo::GeoBox{}) : geo::GeoBox{};
    if (placed.showsBackdrop && bounds.westDeg < bounds.eastDeg && bounds.widthDeg() < 359) {
        placed.shown = {glm::max(placed.shown.min, geo::toMercator(bounds.northDeg, bounds.westDeg)),
                        glm::min(placed.shown.max, geo::toMercator(bounds.southDeg, bounds.eastDeg))};
    }
    return placed;
}

std::vector<PlacedRenderTile> VectorStream::update(std::span<const WrappedTile> wanted,
                                                   const std::shared_ptr<const VectorStyle>& style, size_t maxBytes) {
    tiles_.beginRound();
    takeArrivals();
    // A render tile that has just arrived is pinned only if it is still wanted.
    renderTiles_.beginRound();
    std::vector<PlacedRenderTile> placed;
    std::vector<WrappedTile> pending;
    std::vector<geo::TileId> missingTiles;
    std::vector<geo::TileId> missingRenderTiles;
    std::unordered_map<geo::TileId, BuildRequest> requests;
    for (const WrappedTile& seen : withinZooms(wanted)) {
        const auto features = resolve(seen.tile, missingTiles);
        if (features && !*features) continue;
        const Built* built = renderTiles_.peek(seen.tile);
        if (built) {
            placed.push_back(place(seen.tile, seen));
        } else {
            pending.push_back(seen);
        }
        const bool isCurrent = built && built->style == style && features && built->features.lock() == *features;
        if (features && !isCurrent && requests.try_emplace(seen.tile, *features, style).second)
            missingRenderTiles.push_back(seen.tile);
    }
    {
        const std::scoped_lock lock(requests_->mutex);
        requests_->byRenderTile = std::move(requests);
    }
    if (tileLoader_) tileLoader_->want(missingTiles);
    renderTileLoader_.want(missingRenderTiles);

    evict(maxBytes);
    addStandIns(pending, placed);
    const tiles::TileSourceStatus ofTiles = tileLoader_ ? tileLoader_->status() : tiles::TileSourceStatus();
    const tiles::TileSourceStatus ofRenderTiles = renderTileLoader_.status();
    status_.busy = ofTiles.busy || ofRenderTiles.busy;
    status_.problem = ofTiles.problem.empty() ? ofRenderTiles.problem : ofTiles.problem;
    describeFaults();
    return lastPlaced_ = placed;
}

void VectorStream::addStandIns(std::span<const WrappedTile> pending, std::vector<PlacedRenderTile>& placed) {
    // A stand-in covers as large a part as it can, so that it is drawn few times.
    std::set<WrappedTile> taken;
    const auto take = [&](WrappedTile at) {
        while (taken.insert(at).second && at.tile.zoom > 0) at.tile = at.tile.parent();
    };
    const auto ancestorFor = [&](geo::TileId tile) {
        while (tile.zoom > 0 && !renderTiles_.contains(tile)) tile = tile.parent();
        return renderTiles_.contains(tile) ? std::optional(tile) : std::nullopt;
    };
    for (const PlacedRenderTile& one : placed) take({one.part, one.wrap});
    std::vector<WrappedTile> bare;
    for (const WrappedTile& seen : pending) {
        const size_t before = placed.size();
        const std::optional<geo::TileId> ancestor = ancestorFor(seen.tile);
        for (const PlacedRenderTile& last : lastPlaced_) {
            const int finer = last.renderTile->tile.zoom - seen.tile.zoom;
            if (finer <= 0 || last.wrap != seen.wrap || ancestorOf(last.part, seen.tile.zoom) != seen.tile) continue;
            if (!ancestor || seen.tile.zoom - ancestor->zoom > 2) placed.push_back(last);
        }
        if (placed.size() > before) {
            take(seen);
        } else if (ancestor) {
            bare.push_back(seen);
        }
    }
    std::set<WrappedTile> covered;
    for (WrappedTile part : bare) {
        const geo::TileId ancestor = *ancestorFor(part.tile);
        while (part.tile.zoom > ancestor.zoom && !taken.contains({part.tile.parent(), part.wrap}))
            part.tile = part.tile.parent();
        if (covered.insert(part).second) placed.push_back(place(ancestor, part));
    }
}

void VectorStream::evict(size_t maxBytes) {
    while (tiles_.cost() + renderTiles_.cost() > maxBytes) {
        // Of the same age, a tile goes before a render tile.
        const bool evicted = tiles_.oldestRound() <= renderTiles_.oldestRound()
                                 ? tiles_.evictOldest().has_value()
                                 : renderTiles_.evictOldest().has_value();
        if (!evicted) break;
    }
    status_.bytes = tiles_.cost() + renderTiles_.cost();
    status_.neededBytes = tiles_.pinnedCost() + renderTiles_.pinnedCost();
}

void VectorStream::describeFaults() {
    size_t features = maxUntessellated_;
    for (const auto& [tile, count] : brokenFeatures_) features += count;
    std::vector<std::string> counts;
    if (!brokenTiles_.empty()) counts.push_back(counted(brokenTiles_.size(), "tile"));
    if (features > 0) counts.push_back(counted(features, "feature"));
    if (counts.empty()) return;
    status_.warning = fmt::format("{}: {} {} skipped{}", source_->name, fmt::join(counts, " and "),
                                  brokenTiles_.size() + features == 1 ? "was" : "were",
                                  firstFault_.empty() ? "" : " (" + firstFault_ + ")");
}

std::shared_ptr<const FeatureSet> VectorStream::featuresOf(geo::TileId renderTile) const {
    const Built* built = renderTiles_.peek(renderTile);
    return built ? built->features.lock() : nullptr;
}

}  // namespace geodrape::vectors
