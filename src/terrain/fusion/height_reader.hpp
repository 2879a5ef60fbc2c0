#pragma once

#include "terrain/fusion/source_sampler.hpp"
#include "terrain/hole_bridging.hpp"
#include "terrain/terrain.hpp"

namespace geodrape::terrain {

/// The height at one place, blended from all of the terrain's sources.
struct FusedHeight {
    /// NaN where no source has data.
    double heightM = NAN;
    /// The height to draw, never NaN. Where `heightM` is NaN, it is an estimate from nearby data (over a small hole,
    /// beside an edge or round a pole), or else sea level.
    double drawnM = 0;
};

/// One attempt at merging (fusing) the sources' heights from the cached tiles. Finer sources win, and fade into coarser
/// ones at their edges and holes. It records the tiles that are missing, for HeightJobRunner to fetch.
class HeightReader {
public:
    /// The tile cache of one of the terrain's inputs.
    struct InputCache {
        std::shared_ptr<HeightTileCache> cache;
        /// Whether the source's missing tiles are worth waiting for. False while the source is failing: the attempt
        /// then goes on without its missing tiles.
        bool waits = true;
    };
    struct MissingTile {
        size_t input = 0;
        geo::TileId tile;

        bool operator==(const MissingTile&) const = default;
    };

    HeightReader(Terrain terrain, std::vector<InputCache> inputCaches)
        : terrain_(std::move(terrain)), inputCaches_(std::move(inputCaches)) {}

    /// Reads places that lie close together, from pixels about `spacingM` wide; 0 asks for the finest there are.
    /// Throws InputError.
    std::vector<FusedHeight> read(std::span<const geo::Geodetic> places, double spacingM);
    /// As read(), but from one input alone, with no blending and without the user's reshaping of the ground
    /// (Terrain::edits).
    std::vector<LayerHeight> readExactly(size_t input, std::span<const geo::Geodetic> places, double spacingM);

    /// Whether a needed tile was missing, so that the results must be discarded.
    bool mustWait() const { return mustWait_; }
    const std::vector<MissingTile>& missingTiles() const { return missingTiles_; }
    /// The tiles that were read. Holding them keeps them from being evicted.
    std::vector<SharedHeightTile> takeUsed() { return std::move(used_); }

private:
    /// Returns null for a tile that is not cached, and records it as missing.
    SharedHeightTile findTile(size_t input, geo::TileId tile);
    /// Whether the sea's surface replaces the input's depths.
    bool flattensSea(size_t input) const;
    std::vector<SourceSample> sample(size_t input, std::span<const geo::Geodetic> places, double spacingM);

    Terrain terrain_;
    std::vector<InputCache> inputCaches_;
    std::vector<MissingTile> missingTiles_;
    std::vector<SharedHeightTile> used_;
    bool mustWait_ = false;
};

}  // namespace geodrape::terrain
