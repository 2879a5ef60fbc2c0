#pragma once

#include <future>

#include "scene/loading/loader.hpp"
#include "scene/project/autosave.hpp"
#include "scene/project/key_ring.hpp"

namespace geodrape {

/// Unsaved work that a crash has left.
struct Leftover {
    Autosave file;
    Project project;
};

/// The window's project: where it is saved, whether the scene has work that is not, and the autosave of that work.
class ProjectKeeper {
public:
    struct Setup {
        KeyRing keys;
        /// Empty for no autosaves.
        std::string autosaveFolder;
        /// What a new project starts with.
        Project empty;
    };

    ProjectKeeper(Scene& scene, Loader& loader) : scene_(scene), loader_(loader) {}

    /// Also looks for leftovers.
    void setUp(Setup setup);
    /// The scene, as it is now, is what the file at `path` holds. With no path, it is no project yet.
    void adopt(const std::string& path, bool keepsKeys);
    /// These two drop unsaved work. A project that cannot be read throws InputError, and changes nothing.
    void open(const std::string& path);
    void startNew();
    /// Both throw InputError. The first also refuses a file that another program has changed meanwhile.
    void save();
    void saveAs(const std::string& path);
    /// For a window that is about to close.
    void dropAutosave();

    /// Each frame: notices changes, and autosaves them after a moment.
    void update(double nowS);
    /// When update() has something to do.
    std::optional<double> nextChangeS() const { return autosaveDueS_; }

    /// Empty until it is saved.
    const std::string& path() const { return path_; }
    /// In a project, any change but a move of the camera. Outside one, only what opening the files again would not
    /// bring back: measurements, bookmarks, edits, placements and the styles of vectors.
    bool hasUnsavedWork();
    /// The file's placement has been saved elsewhere.
    void acceptPlacement(LayerId file) { firstPlacings_.erase(file); }
    bool keepsKeys() const { return keepsKeys_; }
    void setKeepsKeys(bool keeps) { keepsKeys_ = keeps; }

    /// The one to offer, or null.
    const Leftover* leftover() const { return leftovers_.empty() ? nullptr : &leftovers_.front(); }
    void recoverLeftover();
    void discardLeftover();
    /// They are offered again at the next start.
    void leaveLeftovers() { leftovers_.clear(); }

private:
    Project current() const;
    /// The same without the view, a change of which is no work.
    Project content() const;
    bool hasWorkOfItsOwn(const Project& now);
    void startAutosave();
    void finishAutosave();

    Scene& scene_;
    Loader& loader_;
    Setup setup_;
    std::string path_;
    bool keepsKeys_ = false;
    Project saved_;
    /// Of the file, when it was last read or written.
    std::optional<int64_t> savedTime_;
    bool isRecovered_ = false;
    /// As each layer opened.
    std::map<LayerId, PlacingOptions> firstPlacings_;
    std::map<LayerId, std::shared_ptr<const VectorStyle>> firstStyles_;

    std::vector<Leftover> leftovers_;
    std::optional<Autosave> autosave_;
    std::optional<Project> autosaved_;
    std::optional<double> autosaveDueS_;
    /// Gives the seconds that it took.
    std::future<double> autosaving_;
    double lastAutosaveSeconds_ = 0;
    bool toldOfFailure_ = false;
};

}  // namespace geodrape
