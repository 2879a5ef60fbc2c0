#include "scene/tools/surveyor.hpp"

#include <algorithm>
#include <utility>

#include "analysis/grid_figures.hpp"

namespace geodrape {

void Surveyor::syncWithScene() {
    if (std::ranges::equal(findings_, scene_.surveys, {}, &Finding::asked, &Survey::measurement)) return;
    std::vector<Finding> before = std::exchange(findings_, {});
    const bool keepsOrder = before.size() == scene_.surveys.size();
    for (const Survey& item : scene_.surveys) {
        const Measurement& asked = item.measurement;
        const size_t index = findings_.size();
        const bool isInPlace = index < before.size() && before[index].asked == asked;
        const auto same =
            isInPlace ? before.begin() + std::ssize(findings_) : std::ranges::find(before, asked, &Finding::asked);
        if (same != before.end()) {
            findings_.push_back(*same);
        } else if (keepsOrder && before[index].asked.kind == asked.kind) {
            findings_.push_back({asked, before[index].answer});
        } else {
            findings_.push_back({asked});
        }
        if (asked.points.size() < factsOf(asked.kind).fewestPoints) findings_.back() = {asked, nullptr, "", false};
    }
}

void Surveyor::update() {
    syncWithScene();
    const std::shared_ptr<const MapGrid> gridBefore = grid_.get();
    grid_.update(scene_);
    if (WorldState now = findings_.empty() ? WorldState() : worldOf(scene_);
        now != world_ || grid_.get() != gridBefore) {
        world_ = std::move(now);
        for (Finding& finding : findings_)
            finding.isDue = finding.asked.points.size() >= factsOf(finding.asked.kind).fewestPoints;
        thread_.cancel();
    }
    if (std::ranges::count(findings_, running_, &Finding::asked) == 0) thread_.cancel();
    if (const auto problem = thread_.finish()) conclude(nullptr, *problem);
    if (!thread_.busy()) startNext();
    if (findings_.empty()) thread_.dropCaches();

    scene_.viewshed = nullptr;
    for (size_t i = 0; i < findings_.size(); ++i) {
        const auto& answer = findings_[i].answer;
        if (scene_.surveys[i].visible && answer && answer->viewshed) scene_.viewshed = answer->viewshed;
    }
}

void Surveyor::startNext() {
    const Finding* next = nullptr;
    for (const Finding& finding : findings_) {
        // The kinds are in the order of their cost, roughly.
        if (finding.isDue && (next == nullptr || finding.asked.kind <= next->asked.kind)) next = &finding;
    }
    if (next == nullptr) return;
    running_ = next->asked;
    thread_.start(world_, [this, asked = running_, grid = grid_.get()](World& world, Progress& progress) {
        const auto found = std::make_shared<Answer>(answerInGrid(asked, world, grid.get(), progress));
        return [this, found] { conclude(found, ""); };
    });
}

void Surveyor::conclude(const std::shared_ptr<const Answer>& answer, const std::string& problem) {
    for (Finding& finding : findings_) {
        if (finding.asked == running_) finding = {running_, answer, problem, false};
    }
}

const Progress* Surveyor::progressOf(size_t index) const {
    const Finding& finding = findings_.at(index);
    return thread_.busy() && finding.isDue && finding.asked == running_ ? &thread_.progress() : nullptr;
}

void Surveyor::cancel() {
    if (!thread_.busy()) return;
    thread_.cancel();
    // Cancel the waiting ones too, or a layer of outlines would take a click for each.
    for (Finding& finding : findings_) {
        if (finding.isDue) finding = {finding.asked, nullptr, "Cancelled.", false};
    }
}

}  // namespace geodrape
