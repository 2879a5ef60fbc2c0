#pragma once

#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/dialogs/modal_dialog.hpp"

namespace geodrape::ui {

/// The project commands (New, Open, Save, Quit) and their dialogs: for unsaved work, crash recovery and missing files.
class ProjectMenu {
public:
    /// `onReplaced` is called after the whole scene has been replaced.
    ProjectMenu(scene::Workspace& workspace, FileDialog& dialog, std::function<void()> onReplaced);

    /// Opens paths. A project among them replaces the scene, and the rest are added to it.
    void open(std::vector<std::string> paths);
    void askToQuit();
    bool wantsToQuit() const { return quit_; }

    void handle(const KeyEvent& key);
    void showNewItem();
    void showSaveItems();
    /// Shows the dialogs and drives the autosave. Call it each frame.
    void show(double nowS);

private:
    using Action = std::function<void()>;

    /// Runs the action at once, or after the user has saved or discarded unsaved work.
    void afterUnsavedWork(Action action);
    void startNew();
    /// `then` runs only if the project was saved.
    void save(const Action& then = {});
    void saveAs(const Action& then = {});
    /// Runs the action, and turns its error into a message for the user. Returns whether it succeeded.
    bool attempt(const Action& action);
    void showUnsaved();
    void showRecovery();
    void showMissing();

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    scene::Notices& notices_;
    scene::Loader& loader_;
    scene::ProjectKeeper& keeper_;
    FileDialog& dialog_;
    Action onReplaced_;
    ModalDialog unsaved_{"Unsaved work"};
    /// The action to run once the user has answered `unsaved_`.
    Action waiting_;
    ModalDialog recovery_{"Restore unsaved work?"};
    bool showsMissing_ = false;
    size_t missingCount_ = 0;
    bool quit_ = false;
};

/// Names the project or else the first file, after a star if there is unsaved work.
std::string windowTitle(scene::Workspace& workspace);

}  // namespace geodrape::ui
