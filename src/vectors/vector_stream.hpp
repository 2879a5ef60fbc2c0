#pragma once

#include <unordered_map>
#include <unordered_set>

#include "tiles/sources/tile_loader.hpp"
#include "vectors/block.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/sources/vector_source.hpp"
#include "vectors/view/ground_in_view.hpp"

namespace geodrape {

struct VectorStreamStatus {
    /// False once waiting would bring nothing more soon.
    bool busy = false;
    /// What it holds, and how much of that the view needs.
    size_t bytes = 0;
    size_t neededBytes = 0;
    /// A sentence, while a fault keeps tiles from coming.
    std::string problem;
    /// A sentence that counts the broken tiles and features so far, if there are any.
    std::string warning;
};

/// Brings one source's blocks: it fetches the tiles, has the workers cut blocks from them, and keeps both for a while.
/// For the main thread; it never blocks.
class VectorStream {
public:
    VectorStream(std::shared_ptr<const VectorSource> source, std::shared_ptr<Typesetter> typesetter,
                 const FeedContext& context);
    ~VectorStream();
    VectorStream(const VectorStream&) = delete;
    VectorStream& operator=(const VectorStream&) = delete;

    /// What to draw for the wanted blocks: they themselves, or what stands in until they have come.
    /// What they do not need is dropped while it holds more than `mostBytes`.
    std::vector<PlacedBlock> update(std::span<const SeenTile> wanted, const std::shared_ptr<const VectorStyle>& style,
                                    size_t mostBytes);
    const VectorStreamStatus& status() const { return status_; }
    /// What a block that was drawn is made of. It may be null.
    std::shared_ptr<const FeatureSet> featuresOf(TileId block) const;

private:
    struct Orders;
    struct Tile {
        /// Null where the source has no such tile, or a broken one.
        std::shared_ptr<const FeatureSet> features;
        size_t bytes = 0;
        uint64_t lastUse = 0;
    };
    struct Built {
        std::shared_ptr<const VectorBlock> block;
        std::weak_ptr<const FeatureSet> features;
        std::shared_ptr<const VectorStyle> style;
        /// Whether its tile had no features.
        bool isBare = false;
        size_t bytes = 0;
        uint64_t lastUse = 0;
    };

    void takeArrivals();
    /// The features that a block is cut from: those of the finest tile over it that the source has. Null if there is
    /// none, and empty until that is known, with the next tile to ask for added to `missing`.
    std::optional<std::shared_ptr<const FeatureSet>> resolve(TileId block, std::vector<TileId>& missing);
    std::vector<SeenTile> withinZooms(std::span<const SeenTile> wanted) const;
    PlacedBlock place(TileId block, const SeenTile& part);
    void addStandIns(std::span<const SeenTile> pending, std::vector<PlacedBlock>& placed);
    void evict(size_t mostBytes);
    void describeFaults();

    std::shared_ptr<const VectorSource> source_;
    std::shared_ptr<Orders> orders_;
    /// Null for a file.
    std::unique_ptr<TileLoader> tileLoader_;
    TileLoader blockLoader_;
    std::unordered_map<TileId, Tile> tiles_;
    std::unordered_map<TileId, Built> blocks_;
    std::vector<PlacedBlock> lastPlaced_;
    uint64_t round_ = 0;
    bool hasBackdrop_ = false;
    std::unordered_set<TileId> brokenTiles_;
    std::unordered_map<TileId, size_t> brokenFeatures_;
    size_t mostUnfilled_ = 0;
    std::string firstFault_;
    VectorStreamStatus status_;
};

}  // namespace geodrape
