#pragma once

#include "base/lru_cache.hpp"
#include "terrain/fusion/height_jobs.hpp"
#include "terrain/ground.hpp"

namespace geodrape::terrain {

/// Streams the terrain for a view: it selects the LOD, has the workers resample the sources into the missing height
/// blocks (square grids of heights), and caches them. It never blocks.
class HeightBlockStream {
public:
    explicit HeightBlockStream(const tiles::TileSourceContext& context) : jobs_(context) {}

    /// Blocks that a change affects stay in use until they have been rebuilt.
    void setTerrain(const Terrain& terrain, const std::vector<TerrainCutout>& cutouts);
    /// Returns the same pointer for as long as the ground is unchanged. `maxTileBytes` limits the cache of the sources'
    /// decoded tiles. `others` are the caller's own height jobs, such as those that find cut-outs; they share this
    /// stream's workers and cache, and go first.
    std::shared_ptr<const Ground> update(const GroundLodRequest& request, size_t maxTileBytes,
                                         std::span<HeightJob* const> others = {});

    const HeightStatus& status() const { return status_; }
    /// The number of selected blocks that have not arrived yet.
    size_t awaited() const { return awaited_; }
    size_t blockBytes() const { return blockBytes_; }

private:
    using BlockJob = HeightJobFor<std::shared_ptr<const HeightBlock>>;

    struct Entry {
        HeightBlockId id;
        std::shared_ptr<const HeightBlock> block;
        std::optional<BlockJob> job;
        /// Whether the block was built from the current terrain and cut-outs.
        bool isCurrent = false;
    };

    void collectBlocks();
    bool needsNewSelection(const GroundLodRequest& request) const;
    void updateSelection(const GroundLodRequest& request);
    double finestPixelM(const HeightBlockId& id) const;
    BlockJob jobFor(const HeightBlockId& id) const;
    void dropUnwanted(size_t maxBlocks);

    HeightJobRunner jobs_;
    std::vector<TerrainCutout> cutouts_;
    /// Each selection calls LruCache::beginRound(), so that the selected blocks are not evicted.
    LruCache<uint64_t, Entry> entries_;
    bool hasChanges_ = true;
    std::optional<GroundLodRequest> request_;
    std::vector<HeightBlockId> wanted_;
    std::shared_ptr<const Ground> ground_;
    HeightStatus status_;
    size_t awaited_ = 0;
    size_t blockBytes_ = 0;
};

}  // namespace geodrape::terrain
