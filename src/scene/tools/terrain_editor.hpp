#pragma once

#include <deque>
#include <filesystem>

#include "analysis/sculpt.hpp"
#include "scene/tools/world_thread.hpp"
#include "scene/workspace.hpp"

namespace geodrape::scene {

/// Applies brush strokes to the scene's terrain edits off the main thread, keeps their undo history, and exports
/// terrain. Failures are shown to the user as messages.
class TerrainEditor {
public:
    static constexpr size_t mostUndoSteps = 200;

    explicit TerrainEditor(Workspace& workspace)
        : scene_(workspace.scene),
          notices_(workspace.notices),
          thread_(workspace.services),
          exporter_(workspace.services) {}

    /// Starts a stroke. Its dabs (single applications of the brush) are undone together.
    void beginStroke() { ++stroke_; }
    void add(const analysis::Dab& dab) { waiting_.emplace_back(stroke_, dab); }
    /// Removes all edits, as one step that can be undone.
    void removeAll();
    /// Undoes the last stroke, or cancels it if none of it has been applied yet.
    void undo();
    void redo() { step(redoStack_, undoStack_); }
    bool canUndo() const { return !undoStack_.empty(); }
    bool canRedo() const { return !redoStack_.empty(); }

    /// Writes the edited terrain as a GeoTIFF, once the pending dabs are applied. With a `surface` (DSM or DTM), the
    /// clouds and meshes are included.
    void exportTerrain(std::filesystem::path path, const geo::GeoBox& area,
                       std::optional<analysis::CloudSurface> surface = {}) {
        exports_.push_back({std::move(path), area, surface});
    }
    bool isExporting() const { return !exports_.empty() || exporter_.busy(); }
    /// The bounding box of all edits, if there are any.
    std::optional<geo::GeoBox> editedArea() const;

    /// Applies finished work and starts the next. It never blocks.
    void update();
    /// The progress of the current work. Null while there is none.
    const Progress* progress() const;
    /// Cancels the work that progress() reports on.
    void cancel();
    /// Clears the undo history, and cancels pending dabs.
    void forgetHistory();

private:
    using Edits = std::shared_ptr<const terrain::DeltaGrid>;

    struct Export {
        std::filesystem::path path;
        geo::GeoBox area;
        std::optional<analysis::CloudSurface> surface;
        std::optional<terrain::Terrain> terrain;
    };

    void dropDabs();
    void startDabs();
    void startExport();
    void apply(const Edits& edits, uint64_t stroke);
    void step(std::deque<Edits>& from, std::deque<Edits>& to);

    Scene& scene_;
    Notices& notices_;
    /// The undo and redo stacks, each with its top at the back.
    std::deque<Edits> undoStack_;
    std::deque<Edits> redoStack_;
    /// The edits that this class last put into the scene. If the scene has others, a project was opened, and the
    /// history is cleared.
    Edits known_;
    /// The serial numbers of the current stroke, and of the last one that changed the scene.
    uint64_t stroke_ = 0;
    uint64_t appliedStroke_ = 0;
    std::deque<std::pair<uint64_t, analysis::Dab>> waiting_;
    uint64_t runningStroke_ = 0;
    std::deque<Export> exports_;
    WorldThread thread_;
    WorldThread exporter_;
};

}  // namespace geodrape::scene
