#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace geodrape::scene {
struct Scene;
}  // namespace geodrape::scene

namespace geodrape::ui {

/// Picks files or a folder to open, or a name to save under. A path may also be typed.
class FileDialog {
public:
    using Paths = std::vector<std::string>;

    /// The dialog starts in WindowSettings::lastFolder, or else in the current folder, and updates that setting with
    /// each choice.
    explicit FileDialog(scene::Scene& scene) : scene_(scene) {}

    void askToOpen(std::function<void(const Paths&)> then);
    /// A name with no extension gets that of `suggestedName`; with `forceExtension`, so does a name with a different
    /// one. The dialog asks before it replaces a file, and refuses a file that the scene reads.
    void askToSave(std::string title, std::string suggestedName, std::function<void(const std::filesystem::path&)> then,
                   bool forceExtension = false);
    /// Draws the dialog, leaving `bottomPx` free at the bottom of the window. It runs the callback in the frame in
    /// which the user chooses.
    void show(float bottomPx);

private:
    struct Entry {
        std::string name;
        bool isFolder = false;
        uint64_t bytes = 0;
        bool selected = false;
    };

    void begin();
    bool saves() const { return !suggestedName_.empty(); }
    /// Acts on the typed path: enters a folder, or adds to `chosen`.
    void takeTyped(Paths& chosen);
    void enter(const std::filesystem::path& folder);
    /// Each of these appends what the user picks to `chosen`.
    void showPathRow(Paths& chosen);
    void showEntries(Paths& chosen);
    void showButtons(Paths& chosen);
    void select(size_t index);
    std::string pathOf(const Entry& entry) const;

    scene::Scene& scene_;
    std::string title_;
    std::string suggestedName_;
    std::function<void(const Paths&)> then_;
    /// The file that the user has been asked about replacing.
    std::string replacing_;
    bool forceExtension_ = false;
    /// Whether the popup is to open, and the text field to take the focus, in the next frame.
    bool opening_ = false;
    bool focusing_ = false;
    bool showAll_ = false;
    std::filesystem::path folder_;
    std::string typed_;
    std::string problem_;
    std::vector<Entry> entries_;
    /// The entry at which a Shift-click selection starts.
    size_t anchor_ = 0;
};

}  // namespace geodrape::ui
