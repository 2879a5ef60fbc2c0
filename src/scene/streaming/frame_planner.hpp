#pragma once

#include "scene/frame_costs.hpp"
#include "scene/streaming/file_streamer.hpp"
#include "scene/streaming/ground_streamer.hpp"
#include "scene/streaming/map_streamer.hpp"
#include "scene/streaming/vector_streamer.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// Turns the scene into a Frame: selects the LOD of every layer, requests what is missing, and hands over what has
/// loaded.
class FramePlanner {
public:
    /// `automatic` is what Filtering::Automatic stands for on this driver.
    FramePlanner(Services& services, tiles::TileAtlas& atlas, terrain::GroundStore& groundStore, Filtering automatic,
                 const FramePacing& pacing)
        : services_(services),
          files_(services),
          ground_(services, groundStore, pacing),
          maps_(atlas, pacing),
          vectors_(services, pacing),
          automatic_(automatic) {}

    /// Plans a frame from the data that has loaded. It never blocks.
    Frame plan(const Scene& scene, const Viewport& viewport, double nowS) { return plan(scene, viewport, nowS, false); }
    /// Plans a frame with the same data at `scale` times the resolution, to be scaled up to the window.
    Frame planSmaller(const Scene& scene, const Viewport& viewport, double nowS, double scale);
    /// Plans repeatedly until settled() is true or the time is up.
    Frame settle(const Scene& scene, const Viewport& viewport, double atMostSeconds);
    /// Empties the atlas and the disk cache.
    void clearTiles();

    /// Whether the last frame was final: nothing is loading or fading.
    bool settled() const {
        return !maps_.stats().busy && files_.stats().loading == 0 && !ground_.stats().busy && !vectors_.stats().busy &&
               !needsRedraw();
    }
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool needsRedraw() const {
        return maps_.needsRedraw() || ground_.stats().needsRedraw || vectors_.stats().needsRedraw;
    }
    /// Messages for the user on what keeps data from loading.
    std::vector<std::string> problems() const;
    /// The cost of the last plan. The caller fills in the frame's total time and the renderer's figures.
    const FrameCost& cost() const { return cost_; }
    const MapStats& mapStats() const { return maps_.stats(); }
    const FileStats& fileStats() const { return files_.stats(); }

    const GroundStats& groundStats() const { return ground_.stats(); }
    const VectorStreamer& vectors() const { return vectors_; }

private:
    /// With `isLast`, time is up, and the terrain's mesh is built from whatever has loaded.
    Frame plan(const Scene& scene, const Viewport& viewport, double nowS, bool isLast);
    void applyCacheSettings(const CacheSettings& settings);

    Services& services_;
    FileStreamer files_;
    GroundStreamer ground_;
    MapStreamer maps_;
    VectorStreamer vectors_;
    Filtering automatic_;

    std::optional<CacheSettings> applied_;
    FrameCost cost_;
};

}  // namespace geodrape::scene
