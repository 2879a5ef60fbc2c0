#pragma once

#include "terrain/fusion/source_sampler.hpp"
#include "terrain/hole_bridging.hpp"
#include "terrain/terrain.hpp"

namespace geodrape {

struct FusedHeight {
    /// NaN where no source has data.
    double heightM = NAN;
    /// What to draw: the same, or else a stand-in, or else sea level.
    double drawnM = 0;
};

/// One try at fusing heights from the tiles that are in memory. It notes those that are not; see HeightJobs.
class HeightReader {
public:
    /// One for each of the terrain's inputs.
    struct Supply {
        std::shared_ptr<TileShelf> shelf;
        /// False while its tiles cannot be had: the try then goes on without them.
        bool waits = true;
    };
    struct Lack {
        size_t input = 0;
        TileId tile;

        bool operator==(const Lack&) const = default;
    };

    HeightReader(Terrain terrain, std::vector<Supply> supplies)
        : terrain_(std::move(terrain)), supplies_(std::move(supplies)) {}

    /// For places that lie close together, from pixels about `spacingM` wide; 0 asks for the finest there are.
    /// Throws InputError.
    std::vector<FusedHeight> read(std::span<const Geodetic> places, double spacingM);
    /// Likewise from one input alone, with no feather and no edits.
    std::vector<LayerHeight> readExactly(size_t input, std::span<const Geodetic> places, double spacingM);

    /// Whether what was read is of no use, since it has to wait for a tile.
    bool mustWait() const { return mustWait_; }
    const std::vector<Lack>& lacks() const { return lacks_; }
    /// The tiles that were read. Holding them keeps them on their shelves.
    std::vector<SharedTile> takeUsed() { return std::move(used_); }

private:
    /// Null for a tile that is not in memory, which it notes as lacking.
    SharedTile findTile(size_t input, TileId tile);
    /// Whether the sea's surface replaces the input's depths.
    bool flattensSea(size_t input) const;
    std::vector<SourceSample> sample(size_t input, std::span<const Geodetic> places, double spacingM);

    Terrain terrain_;
    std::vector<Supply> supplies_;
    std::vector<Lack> lacks_;
    std::vector<SharedTile> used_;
    bool mustWait_ = false;
};

}  // namespace geodrape
