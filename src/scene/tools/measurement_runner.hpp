#pragma once

#include "analysis/answer.hpp"
#include "scene/tools/scene_grid.hpp"
#include "scene/tools/world_thread.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// The state of one measurement's computation.
struct MeasurementResult {
    /// The measurement that this is the result of.
    analysis::Measurement asked;
    /// The latest answer, which stays while a new one is computed. May be null.
    std::shared_ptr<const analysis::Answer> answer;
    /// Why there is no answer, if the computation failed.
    std::string problem;
    /// Whether the answer has yet to be computed, or is stale.
    bool isPending = true;
};

/// Computes the scene's measurements in the background, and again whenever a measurement or the surfaces change.
class MeasurementRunner {
public:
    MeasurementRunner(Scene& scene, const Viewport& viewport, Services& services)
        : scene_(scene), viewport_(viewport), thread_(services) {}

    /// Collects finished work, starts the next, and sets the scene's viewshed. It never blocks.
    void update();
    /// One result for each of the scene's measurements, as of the last update().
    const std::vector<MeasurementResult>& results() const { return results_; }
    /// The CRS in which the answers give coordinates, as of the last update().
    const SceneGrid& grid() const { return grid_; }
    /// Null unless the measurement with this index is being computed.
    const Progress* progressOf(size_t index) const;
    bool busy() const { return thread_.busy(); }
    /// Cancels all pending measurements.
    void cancel();
    void retry(size_t index) { results_.at(index).isPending = true; }

private:
    void syncWithScene();
    void startNext();
    void conclude(const std::shared_ptr<const analysis::Answer>& answer, const std::string& problem);

    Scene& scene_;
    const Viewport& viewport_;
    std::vector<MeasurementResult> results_;
    SceneGrid grid_;
    analysis::WorldState world_;
    analysis::Measurement running_;
    WorldThread thread_;
};

}  // namespace geodrape::scene
