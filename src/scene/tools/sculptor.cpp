#include "scene/tools/sculptor.hpp"

#include <utility>

#include "analysis/raster_export.hpp"
#include "analysis/world.hpp"
#include "terrain/delta_grid.hpp"

namespace geodrape {

void Sculptor::forgetHistory() {
    cancel();
    known_ = scene_.edits;
    undone_.clear();
    redone_.clear();
}

void Sculptor::update() {
    if (scene_.edits != known_) forgetHistory();
    if (const auto problem = thread_.finish()) {
        waiting_.clear();
        loader_.notify(LogLevel::Error, *problem);
    }
    if (!thread_.busy() && !waiting_.empty()) startDabs();
    if (!thread_.busy() && export_) startExport();
}

void Sculptor::startDabs() {
    // Few enough that the ground follows a long stroke as it is drawn.
    constexpr size_t mostAtOnce = 8;
    const uint64_t stroke = waiting_.front().first;
    std::vector<Dab> dabs;
    for (; !waiting_.empty() && waiting_.front().first == stroke && dabs.size() < mostAtOnce; waiting_.pop_front())
        dabs.push_back(waiting_.front().second);
    thread_.start({scene_.terrain()}, [this, stroke, dabs](World& world, Progress&) {
        Terrain terrain = world.terrain();
        for (const Dab& dab : dabs) {
            terrain.edits = sculpt(dab, world);
            // A level taken from heights that did not come would stay wrong for good.
            if (!world.problems().empty()) throw InputError("the ground is left as it was", world.problems().front());
            world.set({terrain});
        }
        return [this, stroke, edits = terrain.edits] { apply(edits, stroke); };
    });
}

void Sculptor::startExport() {
    const auto wanted = *std::exchange(export_, std::nullopt);
    Terrain terrain = scene_.terrain();
    terrain.seaFloor = true;
    thread_.start({terrain}, [this, wanted](World& world, Progress& progress) {
        writeTerrain(wanted.first, wanted.second, std::nullopt, world, progress);
        return [this, path = wanted.first] { loader_.notify(LogLevel::Info, "Wrote " + path); };
    });
}

void Sculptor::apply(const Edits& edits, uint64_t stroke) {
    if (edits == known_) return;
    if (std::exchange(appliedStroke_, stroke) != stroke || undone_.empty()) undone_.push_back(known_);
    if (undone_.size() > mostUndoSteps) undone_.pop_front();
    redone_.clear();
    scene_.edits = known_ = edits;
}

void Sculptor::removeAll() {
    cancel();
    apply(nullptr, ++stroke_);
}

void Sculptor::step(std::deque<Edits>& from, std::deque<Edits>& to) {
    cancel();
    if (from.empty()) return;
    ++stroke_;
    to.push_back(known_);
    scene_.edits = known_ = from.back();
    from.pop_back();
}

void Sculptor::cancel() {
    thread_.cancel();
    waiting_.clear();
    export_.reset();
}

std::optional<GeoBox> Sculptor::editedArea() const {
    std::optional<GeoBox> all;
    for (const GeoBox& box : DeltaGrid::differences(scene_.edits.get(), nullptr))
        all = all ? all->joinedWith(box) : box;
    return all;
}

}  // namespace geodrape
