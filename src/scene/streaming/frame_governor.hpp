#pragma once

#include <optional>

#include "scene/scene.hpp"

namespace geodrape::scene {

/// Dynamic resolution: keeps the target frame rate while the camera moves, by drawing fewer pixels.
class FrameGovernor {
public:
    /// The resolution scale for this frame, as a fraction of the full width and height. Call it once for each frame.
    double scaleFor(const Scene& scene, double nowS);
    /// Records how long that frame took.
    void note(double seconds);

    /// The time until full resolution returns if the camera stays still. Empty if the camera is at rest already.
    std::optional<double> secondsToRest(double nowS) const;
    /// The resolution scale that frames have while the camera moves.
    double movingScale() const;

private:
    std::optional<geo::Camera> camera_;
    double movedS_ = -INFINITY;
    double targetSeconds_ = 0;
    bool moved_ = false;
    bool resting_ = true;
    /// An index into the list of resolution scales: 0 is full resolution, and each further one is lower.
    size_t step_ = 0;
    /// The number of consecutive frames that were too slow. If negative, it counts those that were fast enough for the
    /// next higher resolution.
    int slowFrames_ = 0;
};

}  // namespace geodrape::scene
