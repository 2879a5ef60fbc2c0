#include "scene/tools/measurement_runner.hpp"

#include <algorithm>
#include <utility>

#include "analysis/grid_figures.hpp"

namespace geodrape::scene {

void MeasurementRunner::syncWithScene() {
    if (std::ranges::equal(results_, scene_.measurements, {}, &MeasurementResult::asked, &MeasurementItem::measurement))
        return;
    std::vector<MeasurementResult> before = std::exchange(results_, {});
    const bool keepsOrder = before.size() == scene_.measurements.size();
    for (const MeasurementItem& item : scene_.measurements) {
        const analysis::Measurement& asked = item.measurement;
        const size_t index = results_.size();
        const bool isInPlace = index < before.size() && before[index].asked == asked;
        const auto same = isInPlace ? before.begin() + std::ssize(results_)
                                    : std::ranges::find(before, asked, &MeasurementResult::asked);
        if (same != before.end()) {
            results_.push_back(*same);
        } else if (keepsOrder && before[index].asked.kind == asked.kind) {
            results_.push_back({asked, before[index].answer});
        } else {
            results_.push_back({asked});
        }
        if (asked.points.size() < analysis::factsOf(asked.kind).fewestPoints)
            results_.back() = {asked, nullptr, "", false};
    }
}

void MeasurementRunner::update() {
    syncWithScene();
    const std::shared_ptr<const analysis::MapGrid> gridBefore = grid_.get();
    grid_.update(scene_, viewport_);
    if (analysis::WorldState now = results_.empty() ? analysis::WorldState() : worldOf(scene_);
        now != world_ || grid_.get() != gridBefore) {
        world_ = std::move(now);
        for (MeasurementResult& result : results_)
            result.isPending = result.asked.points.size() >= analysis::factsOf(result.asked.kind).fewestPoints;
        thread_.cancel();
    }
    if (std::ranges::count(results_, running_, &MeasurementResult::asked) == 0) thread_.cancel();
    if (const auto problem = thread_.finish()) conclude(nullptr, *problem);
    if (!thread_.busy()) startNext();
    if (results_.empty()) thread_.dropCaches();

    scene_.viewshed = nullptr;
    for (size_t i = 0; i < results_.size(); ++i) {
        const auto& answer = results_[i].answer;
        if (scene_.measurements[i].visible && answer && answer->viewshed) scene_.viewshed = answer->viewshed;
    }
}

void MeasurementRunner::startNext() {
    const MeasurementResult* next = nullptr;
    for (const MeasurementResult& result : results_) {
        if (result.isPending &&
            (next == nullptr || analysis::factsOf(result.asked.kind).cost <= analysis::factsOf(next->asked.kind).cost))
            next = &result;
    }
    if (next == nullptr) return;
    running_ = next->asked;
    thread_.start(world_, [this, asked = running_, grid = grid_.get()](analysis::World& world, Progress& progress) {
        const auto found =
            std::make_shared<analysis::Answer>(analysis::answerInGrid(asked, world, grid.get(), progress));
        return [this, found] { conclude(found, ""); };
    });
}

void MeasurementRunner::conclude(const std::shared_ptr<const analysis::Answer>& answer, const std::string& problem) {
    for (MeasurementResult& result : results_) {
        if (result.asked == running_) result = {running_, answer, problem, false};
    }
}

const Progress* MeasurementRunner::progressOf(size_t index) const {
    const MeasurementResult& result = results_.at(index);
    return thread_.busy() && result.isPending && result.asked == running_ ? &thread_.progress() : nullptr;
}

void MeasurementRunner::cancel() {
    if (!thread_.busy()) return;
    thread_.cancel();
    // Cancel the waiting ones too, or a layer of outlines would take a click for each.
    for (MeasurementResult& result : results_) {
        if (result.isPending) result = {result.asked, nullptr, "Cancelled.", false};
    }
}

}  // namespace geodrape::scene
