#include "scene/streaming/frame_governor.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace geodrape::scene {
namespace {

constexpr std::array resolutionScales{1.0, 0.75, 0.55, 0.4};
/// The mouse may report less often than the screen refreshes.
constexpr double secondsUntilRest = 0.15;

}  // namespace

double FrameGovernor::scaleFor(const Scene& scene, double nowS) {
    const int fps = scene.settings.detail.targetFps;
    targetSeconds_ = fps > 0 ? 1.0 / fps : INFINITY;
    moved_ = std::exchange(camera_, scene.camera).value_or(scene.camera) != scene.camera;
    // V-sync can hide spare time, so each new move tries one step more resolution.
    if (moved_ && resting_ && step_ > 0) --step_;
    if (fps == 0) step_ = 0;
    if (moved_) movedS_ = nowS;
    resting_ = nowS - movedS_ >= secondsUntilRest;
    return resting_ ? 1 : movingScale();
}

void FrameGovernor::note(double seconds) {
    if (!moved_) return;
    movedS_ += seconds;
    const double growth = step_ > 0 ? std::pow(resolutionScales[step_ - 1] / resolutionScales[step_], 2) : INFINITY;
    if (seconds > 1.15 * targetSeconds_) {
        slowFrames_ = std::max(slowFrames_, 0) + 1;
    } else {
        slowFrames_ = seconds * growth < targetSeconds_ ? std::min(slowFrames_, 0) - 1 : 0;
    }
    if (slowFrames_ < 2 && slowFrames_ > -10) return;
    step_ = slowFrames_ > 0 ? std::min(step_ + 1, resolutionScales.size() - 1) : step_ - 1;
    slowFrames_ = 0;
}

std::optional<double> FrameGovernor::secondsToRest(double nowS) const {
    return resting_ ? std::nullopt : std::optional(std::max(movedS_ + secondsUntilRest - nowS, 0.0));
}

double FrameGovernor::movingScale() const {
    return resolutionScales.at(step_);
}

}  // namespace geodrape::scene
