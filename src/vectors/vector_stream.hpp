#pragma once

#include <unordered_map>
#include <unordered_set>

#include "base/lru_cache.hpp"
#include "tiles/sources/tile_loader.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/render_tile.hpp"
#include "vectors/sources/vector_source.hpp"
#include "vectors/view/ground_in_view.hpp"

namespace geodrape::vectors {

/// A source tile as a worker has decoded it.
struct DecodedVectorTile {
    /// Null if the tile is broken.
    std::shared_ptr<const FeatureSet> features;
    size_t brokenFeatures = 0;
    /// Why the tile is broken. Empty if it is not.
    std::string fault;
};

/// The loading state of a VectorStream.
struct VectorStreamStatus {
    /// Whether more render tiles are expected soon.
    bool busy = false;
    /// The memory in use, and the part of it that the view needs.
    size_t bytes = 0;
    size_t neededBytes = 0;
    /// A message for the user, while an error keeps tiles from loading.
    std::string problem;
    /// A message for the user that counts the broken tiles and features so far. Empty if there are none.
    std::string warning;
};

/// Streams one vector source: it fetches source tiles, has the workers build render tiles (map squares of vertices and
/// labels) from them, and keeps both in an LRU cache. For the main thread only; it never blocks.
class VectorStream {
public:
    VectorStream(std::shared_ptr<const VectorSource> source, std::shared_ptr<Typesetter> typesetter,
                 const tiles::TileSourceContext& context);
    ~VectorStream();
    VectorStream(const VectorStream&) = delete;
    VectorStream& operator=(const VectorStream&) = delete;

    /// Returns what to draw for the wanted render tiles, with other zooms in place of those not yet built. Unneeded
    /// tiles are evicted while the cache exceeds `maxBytes`.
    std::vector<PlacedRenderTile> update(std::span<const WrappedTile> wanted,
                                         const std::shared_ptr<const VectorStyle>& style, size_t maxBytes);
    const VectorStreamStatus& status() const { return status_; }
    /// The features that a drawn render tile was built from. May be null.
    std::shared_ptr<const FeatureSet> featuresOf(geo::TileId renderTile) const;

private:
    struct BuildRequests;
    struct Built {
        std::shared_ptr<const RenderTile> renderTile;
        std::weak_ptr<const FeatureSet> features;
        std::shared_ptr<const VectorStyle> style;
        /// Whether its source tile had no features.
        bool isBare = false;
        size_t bytes = 0;
    };

    void takeArrivals();
    /// The features to build a render tile from: those of the finest source tile that covers it. Null if there is none.
    /// Empty while that is unknown, and the next tile to request is then added to `missing`.
    std::optional<std::shared_ptr<const FeatureSet>> resolve(geo::TileId renderTile, std::vector<geo::TileId>& missing);
    /// Replaces tiles that are coarser than the source's minimum zoom by their descendants, or drops them if those
    /// would be too many.
    std::vector<WrappedTile> withinZooms(std::span<const WrappedTile> wanted) const;
    PlacedRenderTile place(geo::TileId renderTile, const WrappedTile& part);
    /// Adds tiles of other zooms in place of those that are not built yet.
    void addStandIns(std::span<const WrappedTile> pending, std::vector<PlacedRenderTile>& placed);
    void evict(size_t maxBytes);
    void describeFaults();

    std::shared_ptr<const VectorSource> source_;
    std::shared_ptr<BuildRequests> requests_;
    /// Null for a file.
    std::unique_ptr<tiles::TileLoader<DecodedVectorTile>> tileLoader_;
    tiles::TileLoader<Built> renderTileLoader_;
    /// Null where the source has no such tile, or a broken one. Both caches count bytes, and each update starts a new
    /// round in them, which pins the entries in use.
    LruCache<geo::TileId, std::shared_ptr<const FeatureSet>> tiles_;
    LruCache<geo::TileId, Built> renderTiles_;
    std::vector<PlacedRenderTile> lastPlaced_;
    bool hasBackdrop_ = false;
    std::unordered_set<geo::TileId> brokenTiles_;
    std::unordered_map<geo::TileId, size_t> brokenFeatures_;
    /// The most polygons that could not be triangulated in any one render tile.
    size_t maxUntessellated_ = 0;
    std::string firstFault_;
    VectorStreamStatus status_;
};

}  // namespace geodrape::vectors
