#pragma once

#include "scene/frame.hpp"
#include "scene/frame_pacing.hpp"
#include "scene/streaming/memory_plan.hpp"
#include "tiles/tile_pager.hpp"

namespace geodrape {

/// What MapStreamer::update() has ready for one frame.
struct StreamedMaps {
    std::vector<FrameMap> maps;
    /// The texel size on screen that the selected tiles can deliver.
    double texelPx = 1;
};

/// The state of map streaming after the last frame.
struct MapStats {
    PagerStats pager;
    size_t selectedTiles = 0;
    int finestZoom = 0;
    /// How many zoom levels coarser than wanted the maps are, because the atlas is short of slots.
    double zoomShortfall = 0;
    /// The tile requests that are waiting, and those under way.
    size_t queued = 0;
    size_t active = 0;
    bool busy = false;
    std::vector<std::string> problems;
    double selectionMs = 0;
};

/// Selects the tiles for a view, and pages the scene's maps into the atlas.
class MapStreamer {
public:
    MapStreamer(TileAtlas& atlas, const FramePacing& pacing) : atlas_(atlas), pager_(atlas), pacing_(pacing) {}

    StreamedMaps update(const Scene& scene, const View& selectingView, std::vector<GeoVolume> surfaces,
                        std::shared_ptr<const GroundExtent> relief, const MemoryPlan& memory, int mipLevels,
                        double nowS);
    void clear() { pager_.clear(); }

    bool needsRedraw() const { return pager_.needsRedraw() || !ahead_.empty(); }
    const MapStats& stats() const { return stats_; }

private:
    void select(SelectionInput input, double nowS);
    std::vector<TileId> tilesAhead(SelectionInput input, double nowS);

    TileAtlas& atlas_;
    TilePager pager_;
    FramePacing pacing_;
    std::optional<SelectionInput> input_;
    double selectedS_ = 0;
    double lookedAheadS_ = -INFINITY;
    TileBoundsCache grounds_;
    TileSelection selection_;
    std::vector<TileId> ahead_;
    MapStats stats_;
};

}  // namespace geodrape
