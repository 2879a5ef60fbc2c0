#pragma once

#include "scene/frame.hpp"
#include "scene/frame_pacing.hpp"
#include "scene/streaming/memory_plan.hpp"
#include "scene/viewport.hpp"
#include "tiles/tile_pager.hpp"

namespace geodrape::scene {

/// What MapStreamer::update() has ready for one frame.
struct StreamedMaps {
    std::vector<FrameMap> maps;
    /// The texel size on screen that the selected tiles can deliver.
    double texelPx = 1;
};

/// The state of map streaming after the last frame.
struct MapStats {
    tiles::PagerStats pager;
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
    MapStreamer(tiles::TileAtlas& atlas, const FramePacing& pacing) : atlas_(atlas), pager_(atlas), pacing_(pacing) {}

    StreamedMaps update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView,
                        std::vector<geo::GeoVolume> surfaces, std::shared_ptr<const tiles::GroundExtent> relief,
                        const MemoryPlan& memory, int mipLevels, double nowS);
    void clear() { pager_.clear(); }

    bool needsRedraw() const { return pager_.needsRedraw() || !ahead_.empty(); }
    const MapStats& stats() const { return stats_; }

private:
    void select(tiles::SelectionInput input, double nowS);
    std::vector<geo::TileId> tilesAhead(tiles::SelectionInput input, double nowS);

    tiles::TileAtlas& atlas_;
    tiles::TilePager pager_;
    FramePacing pacing_;
    std::optional<tiles::SelectionInput> input_;
    double selectedS_ = 0;
    double lookedAheadS_ = -INFINITY;
    tiles::TileBoundsCache grounds_;
    tiles::TileSelection selection_;
    /// The tiles to prefetch for where the camera is heading.
    std::vector<geo::TileId> ahead_;
    MapStats stats_;
};

}  // namespace geodrape::scene
