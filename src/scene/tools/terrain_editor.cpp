#include "scene/tools/terrain_editor.hpp"

#include <utility>

#include "analysis/raster_export.hpp"
#include "analysis/world.hpp"
#include "terrain/delta_grid.hpp"

namespace geodrape::scene {

void TerrainEditor::forgetHistory() {
    dropDabs();
    known_ = scene_.edits;
    undoStack_.clear();
    redoStack_.clear();
}

void TerrainEditor::update() {
    if (scene_.edits != known_) forgetHistory();
    if (const auto problem = thread_.finish()) {
        waiting_.clear();
        notices_.post(LogLevel::Error, *problem);
    }
    if (!thread_.busy() && !waiting_.empty()) startDabs();
    for (Export& wanted : exports_) {
        if (!wanted.terrain && !thread_.busy()) wanted.terrain = scene_.terrain();
    }
    if (const auto problem = exporter_.finish()) notices_.post(LogLevel::Error, *problem);
    if (!exporter_.busy() && !exports_.empty() && exports_.front().terrain) startExport();
    exporter_.dropCaches();
}

void TerrainEditor::startDabs() {
    // Few enough that the ground follows a long stroke as it is drawn.
    constexpr size_t mostAtOnce = 8;
    const uint64_t stroke = waiting_.front().first;
    runningStroke_ = stroke;
    std::vector<analysis::Dab> dabs;
    for (; !waiting_.empty() && waiting_.front().first == stroke && dabs.size() < mostAtOnce; waiting_.pop_front())
        dabs.push_back(waiting_.front().second);
    thread_.start({scene_.terrain(), {}, worldOf(scene_).cacheBytes},
                  [this, stroke, dabs](analysis::World& world, Progress&) {
                      terrain::Terrain terrain = world.terrain();
                      for (const analysis::Dab& dab : dabs) {
                          terrain.edits = analysis::sculpt(dab, world);
                          // A level taken from heights that did not come would stay wrong for good.
                          if (!world.problems().empty())
                              throw InputError("the ground is left as it was", world.problems().front());
                          world.set({terrain});
                      }
                      return [this, stroke, edits = terrain.edits] { apply(edits, stroke); };
                  });
}

void TerrainEditor::startExport() {
    const Export wanted = exports_.front();
    exports_.pop_front();
    analysis::WorldState state = worldOf(scene_);
    state.terrain = *wanted.terrain;
    if (!wanted.surface) state.models.clear();
    exporter_.start(std::move(state), [this, wanted](analysis::World& world, Progress& progress) {
        const analysis::Answer written = analysis::writeTerrain(wanted.path, wanted.area, std::nullopt, world, progress,
                                                                wanted.surface.value_or(analysis::CloudSurface::Top));
        return [this, wanted, written] {
            notices_.post(LogLevel::Info, "Wrote " + wanted.path.string());
            // An export of the edited area needs no warning that it is edited.
            if (!wanted.surface) return;
            for (const std::string& warning : written.notes) notices_.post(LogLevel::Warning, warning);
        };
    });
}

void TerrainEditor::apply(const Edits& edits, uint64_t stroke) {
    if (edits == known_) return;
    if (std::exchange(appliedStroke_, stroke) != stroke || undoStack_.empty()) undoStack_.push_back(known_);
    if (undoStack_.size() > mostUndoSteps) undoStack_.pop_front();
    redoStack_.clear();
    scene_.edits = known_ = edits;
}

void TerrainEditor::removeAll() {
    dropDabs();
    apply(nullptr, ++stroke_);
}

void TerrainEditor::undo() {
    const bool isRunning = thread_.busy() && !thread_.progress().cancelled();
    const uint64_t latest = !waiting_.empty() ? waiting_.back().first : isRunning ? runningStroke_ : appliedStroke_;
    if (latest == appliedStroke_) return step(undoStack_, redoStack_);
    std::erase_if(waiting_, [&](const auto& dab) { return dab.first == latest; });
    if (runningStroke_ == latest) thread_.cancel();
}

void TerrainEditor::step(std::deque<Edits>& from, std::deque<Edits>& to) {
    if (from.empty()) return;
    dropDabs();
    ++stroke_;
    to.push_back(known_);
    scene_.edits = known_ = from.back();
    from.pop_back();
}

void TerrainEditor::dropDabs() {
    thread_.cancel();
    waiting_.clear();
}

const Progress* TerrainEditor::progress() const {
    return exporter_.busy() ? &exporter_.progress() : thread_.busy() ? &thread_.progress() : nullptr;
}

void TerrainEditor::cancel() {
    exporter_.busy() ? exporter_.cancel() : dropDabs();
}

std::optional<geo::GeoBox> TerrainEditor::editedArea() const {
    std::optional<geo::GeoBox> all;
    for (const geo::GeoBox& box : terrain::DeltaGrid::differences(scene_.edits.get(), nullptr))
        all = all ? all->joinedWith(box) : box;
    return all;
}

}  // namespace geodrape::scene
