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
        : scene_(workspace.scene),
          loader_(workspace.loader),
          thread_(workspace.services),
          exporter_(workspace.services) {}

    /// The dabs from here to the next call are undone together.
    void beginStroke() { ++stroke_; }
    void add(const Dab& dab) { waiting_.emplace_back(stroke_, dab); }
    /// As one step that can be undone.
    void removeAll();
    /// A stroke of which nothing shows yet is only cancelled.
    void undo();
    void redo() { step(redone_, undone_); }
    bool canUndo() const { return !undone_.empty(); }
    bool canRedo() const { return !redone_.empty(); }

    /// As a GeoTIFF, with the edits, once the dabs so far are in. With a surface, the clouds and meshes are in it too.
    void exportTerrain(std::string path, const GeoBox& area, std::optional<CloudSurface> surface = {}) {
        exports_.push_back({std::move(path), area, surface});
    }
    bool isExporting() const { return !exports_.empty() || exporter_.busy(); }
    /// Around all edits, if there are any.
    std::optional<GeoBox> editedArea() const;

    /// Never waits.
    void update();
    /// Null while it has nothing to do.
    const Progress* progress() const;
    /// The work that progress() is of.
    void cancel();
    /// Also cancels.
    void forgetHistory();

private:
    using Edits = std::shared_ptr<const DeltaGrid>;

    struct Export {
        std::string path;
        GeoBox area;
        std::optional<CloudSurface> surface;
        std::optional<Terrain> terrain;
    };

    void dropDabs();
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
    uint64_t runningStroke_ = 0;
    std::deque<Export> exports_;
    WorldThread thread_;
    WorldThread exporter_;
};

}  // namespace geodrape
