#pragma once

#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/dialogs/question.hpp"

namespace geodrape {

/// The commands on projects, and their questions: about unsaved work, about what a crash has left, and about missing
/// files.
class ProjectMenu {
public:
    /// `onReplaced` is called when the scene has become another.
    ProjectMenu(Workspace& workspace, FileDialog& dialog, std::function<void()> onReplaced);

    /// A project among them replaces the scene, and the rest are added.
    void open(std::vector<std::string> paths);
    void askToQuit();
    bool wantsToQuit() const { return quit_; }

    void handle(const KeyEvent& key);
    void showNewItem();
    void showSaveItems();
    /// The questions, and the autosave.
    void show(double nowS);

private:
    using Action = std::function<void()>;

    /// At once, or when the user has saved the work or given it up.
    void afterUnsavedWork(Action action);
    void startNew();
    /// `then` follows only if it is saved.
    void save(const Action& then = {});
    void saveAs(const Action& then = {});
    /// Tells of an InputError, and returns whether there was none.
    bool attempt(const Action& action);
    void showUnsaved();
    void showLeftover();
    void showMissing();

    Scene& scene_;
    Loader& loader_;
    ProjectKeeper& keeper_;
    FileDialog& dialog_;
    Action onReplaced_;
    Question unsaved_{"Unsaved work"};
    Action waiting_;
    Question leftover_{"Restore unsaved work?"};
    bool showsMissing_ = false;
    size_t missingCount_ = 0;
    bool quit_ = false;
};

/// Names the project or else the first file, after a star if there is unsaved work.
std::string windowTitle(Workspace& workspace);

}  // namespace geodrape
