#pragma once

#include <filesystem>
#include <future>

#include "scene/loading/project_opener.hpp"
#include "scene/notices.hpp"
#include "scene/project/autosave.hpp"
#include "scene/project/key_ring.hpp"

namespace geodrape::scene {

/// An autosave that a crash has left behind, with the project read from it.
struct AbandonedAutosave {
    Autosave file;
    Project project;
};

/// Manages the window's project: its path, whether it has unsaved work, and the autosave of that work.
class ProjectKeeper {
public:
    struct Setup {
        KeyRing keys;
        /// Empty for no autosaves.
        std::filesystem::path autosaveFolder;
        /// What a new project starts with.
        Project empty;
    };

    ProjectKeeper(Scene& scene, ProjectOpener& opener, Notices& notices, Wake wake)
        : scene_(scene), opener_(opener), notices_(notices), wake_(std::move(wake)) {}

    /// Also looks for abandoned autosaves.
    void setUp(Setup setup);
    /// Treats the current scene as saved at `path`. With an empty path, the scene is not a project yet.
    void adopt(const std::filesystem::path& path, bool keepsKeys);
    /// open() and startNew() discard unsaved work. A project that cannot be read throws InputError, and changes
    /// nothing.
    void open(const std::filesystem::path& path);
    void startNew();
    /// save() and saveAs() throw InputError. save() also refuses a file that another program has changed meanwhile.
    void save();
    void saveAs(const std::filesystem::path& path);
    /// Deletes the autosave, as when the window is about to close.
    void dropAutosave();

    /// Call it each frame. It detects changes, and autosaves them after a short delay.
    void update(double nowS);
    /// The time at which update() next has something to do, if any.
    std::optional<double> nextChangeS() const { return autosaveDueS_; }

    /// The project's path. Empty until the project is saved.
    const std::filesystem::path& path() const { return path_; }
    /// In a project, any change but a move of the camera counts. Without a project, only what reopening the files would
    /// not bring back counts: measurements, bookmarks, edits, placements and the styles of vectors.
    bool hasUnsavedWork();
    /// Stops counting a file's placement as unsaved work, once it has been saved in a sidecar.
    void acceptPlacement(LayerId file) { firstPlacings_.erase(file); }
    bool keepsKeys() const { return keepsKeys_; }
    void setKeepsKeys(bool keeps) { keepsKeys_ = keeps; }

    /// The abandoned autosave to offer for recovery, or null.
    const AbandonedAutosave* abandonedAutosave() const { return abandoned_.empty() ? nullptr : &abandoned_.front(); }
    void recoverAbandoned();
    void discardAbandoned();
    /// Leaves the abandoned autosaves on disk, to be offered again at the next start.
    void postponeAbandoned() { abandoned_.clear(); }

private:
    Project current() const;
    /// current() without the view, since moving the camera is not unsaved work.
    Project content() const;
    bool hasWorkOfItsOwn(const Project& now);
    void startAutosave();
    void finishAutosave();

    Scene& scene_;
    ProjectOpener& opener_;
    Notices& notices_;
    Wake wake_;
    Setup setup_;
    std::filesystem::path path_;
    bool keepsKeys_ = false;
    Project saved_;
    /// The file's modification time when it was last read or written.
    std::optional<int64_t> savedTime_;
    bool isRecovered_ = false;
    /// The placement or style that each layer had when it opened.
    std::map<LayerId, models::PlacingOptions> firstPlacings_;
    std::map<LayerId, std::shared_ptr<const vectors::VectorStyle>> firstStyles_;

    std::vector<AbandonedAutosave> abandoned_;
    std::optional<Autosave> autosave_;
    std::optional<Project> autosaved_;
    std::optional<double> autosaveDueS_;
    /// The autosave in progress. Its result is the seconds that it took.
    std::future<double> autosaving_;
    double lastAutosaveSeconds_ = 0;
    bool reportedFailure_ = false;
};

}  // namespace geodrape::scene
