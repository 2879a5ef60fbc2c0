#pragma once

#include "scene/frame_costs.hpp"
#include "scene/streaming/file_streamer.hpp"
#include "scene/streaming/ground_streamer.hpp"
#include "scene/streaming/map_streamer.hpp"
#include "scene/streaming/vector_streamer.hpp"

namespace geodrape {

/// Works out what a frame needs from the scene, asks for what is missing, and hands over what is there.
class FramePlanner {
public:
    /// `automatic` is what Filtering::Automatic stands for on this driver.
    FramePlanner(Services& services, TileAtlas& atlas, GroundStore& groundStore, Filtering automatic, const Pace& pace)
        : services_(services),
          files_(services),
          ground_(services, groundStore, pace),
          maps_(atlas, pace),
          vectors_(services, pace),
          automatic_(automatic) {}

    /// Never waits.
    Frame plan(const Scene& scene, double nowS) { return plan(scene, nowS, false); }
    /// The same data for a picture of a share of the width, which is to be stretched.
    Frame planSmaller(const Scene& scene, double nowS, double scale);
    /// Plans until the frame is settled, or for so long.
    Frame settle(const Scene& scene, double atMostSeconds);
    /// Empties the atlas and the disk cache.
    void clearTiles();

    /// Whether the last frame was all that it can be.
    bool settled() const {
        return !maps_.stats().busy && files_.stats().loading == 0 && !ground_.stats().busy && !vectors_.stats().busy &&
               !restless();
    }
    /// Whether the next frame will differ even if nothing wakes the loop.
    bool restless() const { return maps_.restless() || ground_.stats().restless || vectors_.stats().restless; }
    /// Sentences on what keeps data from coming.
    std::vector<std::string> problems() const;
    /// Of the last plan. The frame's time and the renderer's figures are left for the caller.
    const FrameCost& cost() const { return cost_; }
    const MapStats& mapStats() const { return maps_.stats(); }
    const FileStats& fileStats() const { return files_.stats(); }

    const GroundStats& groundStats() const { return ground_.stats(); }
    const VectorStreamer& vectors() const { return vectors_; }

private:
    Frame plan(const Scene& scene, double nowS, bool isLast);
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

}  // namespace geodrape
