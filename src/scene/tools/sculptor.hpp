#pragma once

#include <deque>

#include "analysis/sculpt.hpp"
#include "scene/tools/world_thread.hpp"
#include "scene/workspace.hpp"

namespace geodrape {

/// Changes the scene's edits, off the main thread, and keeps their history. What fails becomes a notice.
class Sculptor {
public:
    static constexpr size_t mostUndoSteps = 200;

    explicit Sculptor(Workspace& workspace)
        : scene_(workspace.scene), loader_(workspace.loader), thread_(workspace.services) {}

    /// The dabs from here to the next call are undone together.
    void beginStroke() { ++stroke_; }
    void add(const Dab& dab) { waiting_.emplace_back(stroke_, dab); }
    /// As one step that can be undone.
    void removeAll();
    void undo() { step(undone_, redone_); }
    void redo() { step(redone_, undone_); }
    bool canUndo() const { return !undone_.empty(); }
    bool canRedo() const { return !redone_.empty(); }

    /// As a GeoTIFF, with the edits, once the dabs so far are in. It replaces an export that has not begun.
    void exportTerrain(std::string path, const GeoBox& area) { export_ = {std::move(path), area}; }
    /// Around all edits, if there are any.
    std::optional<GeoBox> editedArea() const;

    /// Never waits.
    void update();
    /// Null while it has nothing to do.
    const Progress* progress() const { return thread_.busy() ? &thread_.progress() : nullptr; }
    void cancel();
    /// Also cancels.
    void forgetHistory();

private:
    using Edits = std::shared_ptr<const DeltaGrid>;

    void startDabs();
    void startExport();
    void apply(const Edits& edits, uint64_t stroke);
    void step(std::deque<Edits>& from, std::deque<Edits>& to);

    Scene& scene_;
    Loader& loader_;
    /// What undo and redo would go back to, the next last.
    std::deque<Edits> undone_;
    std::deque<Edits> redone_;
    /// The scene's edits as this has left them. Others come from a project, and end the history.
    Edits known_;
    uint64_t stroke_ = 0;
    uint64_t appliedStroke_ = 0;
    std::deque<std::pair<uint64_t, Dab>> waiting_;
    std::optional<std::pair<std::string, GeoBox>> export_;
    WorldThread thread_;
};

}  // namespace geodrape
