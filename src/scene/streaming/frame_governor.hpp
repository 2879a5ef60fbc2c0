#pragma once

#include <optional>

#include "scene/scene.hpp"

namespace geodrape::scene {

/// Dynamic resolution: keeps the target frame rate while the camera moves, by drawing fewer pixels.
class FrameGovernor {
public:
    /// The share of the picture's width to draw. Call it once for each frame.
    double scaleFor(const Scene& scene, double nowS);
    /// Records how long that frame took.
    void note(double seconds);

    /// The time until full resolution returns if the camera stays still. Empty if it is at rest already.
    std::optional<double> secondsToRest(double nowS) const;
    /// The scale that frames have while the camera moves.
    double movingScale() const;

private:
    std::optional<geo::Camera> camera_;
    double movedS_ = -INFINITY;
    double targetSeconds_ = 0;
    bool moved_ = false;
    bool resting_ = true;
    size_t step_ = 0;
    /// Frames in a row that were too slow, or, if negative, would have had time for more.
    int slowFrames_ = 0;
};

}  // namespace geodrape::scene
