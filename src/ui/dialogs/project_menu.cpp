#include "ui/dialogs/project_menu.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/platform/calendar_time.hpp"
#include "base/text.hpp"
#include "scene/project/project_file.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

namespace fs = std::filesystem;

std::string fileNameOf(const fs::path& path) {
    return path.filename().string();
}

std::string describeTime(std::time_t time) {
    const std::tm local = toLocalTime(time);
    return fmt::format("{}-{:02}-{:02} at {:02}:{:02}", 1900 + local.tm_year, 1 + local.tm_mon, local.tm_mday,
                       local.tm_hour, local.tm_min);
}

}  // namespace

std::string windowTitle(scene::Workspace& workspace) {
    std::string name = fileNameOf(workspace.project.path());
    if (name.empty() && !workspace.scene.files.empty()) name = workspace.scene.files.front().model.request.name;
    return (workspace.project.hasUnsavedWork() ? "*" : "") + (name.empty() ? "" : printable(name) + " - ") + "geodrape";
}

ProjectMenu::ProjectMenu(scene::Workspace& workspace, FileDialog& dialog, std::function<void()> onReplaced)
    : scene_(workspace.scene),
      viewport_(workspace.viewport),
      notices_(workspace.notices),
      loader_(workspace.loader),
      keeper_(workspace.project),
      dialog_(dialog),
      onReplaced_(std::move(onReplaced)) {}

bool ProjectMenu::attempt(const Action& action) {
    try {
        action();
        return true;
    } catch (const InputError& error) {
        notices_.post(LogLevel::Error, error.what());
    } catch (const std::bad_alloc&) {
        notices_.post(LogLevel::Error, "There is not enough memory for the project.");
    }
    return false;
}

void ProjectMenu::afterUnsavedWork(Action action) {
    if (!keeper_.hasUnsavedWork()) return action();
    waiting_ = std::move(action);
    unsaved_.ask();
}

void ProjectMenu::open(std::vector<std::string> paths) {
    const auto found = std::ranges::find_if(paths, scene::looksLikeProject);
    if (found == paths.end()) return loader_.openPaths(paths);
    const std::string project = std::move(*found);
    paths.erase(found);
    if (std::ranges::any_of(paths, scene::looksLikeProject))
        return notices_.post(LogLevel::Error, "Only one project opens at a time.");
    afterUnsavedWork([this, project, paths] {
        if (!attempt([&] { keeper_.open(project); })) return;
        onReplaced_();
        loader_.openPaths(paths);
    });
}

void ProjectMenu::startNew() {
    afterUnsavedWork([this] {
        keeper_.startNew();
        onReplaced_();
    });
}

void ProjectMenu::askToQuit() {
    afterUnsavedWork([this] {
        keeper_.dropAutosave();
        quit_ = true;
    });
}

void ProjectMenu::save(const Action& then) {
    if (keeper_.path().empty()) return saveAs(then);
    if (attempt([this] { keeper_.save(); }) && then) then();
}

void ProjectMenu::saveAs(const Action& then) {
    fs::path name = keeper_.path();
    // A project belongs beside its files, so that they can be moved together.
    if (name.empty() && !scene_.files.empty() && !scene_.files.front().model.request.files.empty())
        name = scene_.files.front().model.request.files.front();
    std::error_code ignored;
    if (fs::exists(name, ignored)) scene_.settings.window.lastFolder = fs::absolute(name, ignored).parent_path();
    name = fs::exists(name, ignored) ? name.filename() : "site";
    dialog_.askToSave(
        "Save the project", name.replace_extension(scene::projectExtension).string(),
        [this, then](const fs::path& path) {
            if (attempt([&] { keeper_.saveAs(path); }) && then) then();
        },
        true);
}

void ProjectMenu::handle(const KeyEvent& key) {
    unsaved_.handleKey(key);
    recovery_.handleKey(key);
    if (!key.control || isAnyPopupOpen()) return;
    if (key.letter == 'n') startNew();
    if (key.letter == 's') ImGui::GetIO().KeyShift ? saveAs() : save();
}

void ProjectMenu::showNewItem() {
    if (ImGui::MenuItem("New", "Ctrl+N")) startNew();
}

void ProjectMenu::showSaveItems() {
    if (ImGui::MenuItem("Save", "Ctrl+S")) save();
    if (ImGui::MenuItem("Save as…", "Ctrl+Shift+S")) saveAs();
    if (ImGui::MenuItem("Save keys in the project", nullptr, keeper_.keepsKeys()))
        keeper_.setKeepsKeys(!keeper_.keepsKeys());
    tooltip(
        "Whoever gets the project can then use the keys and passwords in its URLs. Else they stay on this computer.");
    if (ImGui::MenuItem("Missing files…", nullptr, false, missingCount_ > 0)) showsMissing_ = true;
}

void ProjectMenu::show(double nowS) {
    showMissing();
    showUnsaved();
    showRecovery();
    if (!quit_) keeper_.update(nowS);
}

void ProjectMenu::showUnsaved() {
    if (!unsaved_.begin()) return;
    wrappedText(keeper_.path().empty() ? "This work is not in a project yet. Save it first?"
                                       : fileNameOf(keeper_.path()) + " has changed. Save it first?");
    const bool saves = unsaved_.answer("Save", GLFW_KEY_ENTER);
    const bool drops = unsaved_.answer("Don't save (D)", 'd');
    unsaved_.answer("Cancel", GLFW_KEY_ESCAPE);
    unsaved_.end();
    if (saves) save(std::exchange(waiting_, nullptr));
    if (drops) std::exchange(waiting_, nullptr)();
}

void ProjectMenu::showRecovery() {
    const scene::AbandonedAutosave* left = keeper_.abandonedAutosave();
    if (left == nullptr) return;
    if (!isAnyPopupOpen()) recovery_.ask();
    if (!recovery_.begin()) return;
    const scene::Project& work = left->project;
    const std::string subject = !work.autosaveOf.empty() ? " on " + work.autosaveOf
                                : !work.files.empty()    ? " on " + work.files.front().name
                                                         : "";
    wrappedText(fmt::format("geodrape ended before some work{} was saved. There is an autosave of {}.", subject,
                            describeTime(left->file.writtenAt())));
    const bool restores = recovery_.answer("Restore", GLFW_KEY_ENTER);
    const bool discards = recovery_.answer("Discard", 0);
    const bool leaves = recovery_.answer("Ask next time", GLFW_KEY_ESCAPE);
    recovery_.end();
    if (discards) keeper_.discardAbandoned();
    if (leaves) keeper_.postponeAbandoned();
    if (!restores) return;
    keeper_.recoverAbandoned();
    onReplaced_();
}

void ProjectMenu::showMissing() {
    const std::vector<scene::MissingInput> missing = loader_.projects().missing();
    showsMissing_ |= missing.size() > missingCount_;
    missingCount_ = missing.size();
    if (!showsMissing_ || missing.empty()) return;
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({(screen.x + static_cast<float>(viewport_.coveredPx)) / 2, screen.y / 2},
                            ImGuiCond_Appearing, {0.5F, 0.5F});
    ImGui::SetNextWindowSizeConstraints({em(26), 0}, {em(26), screen.y * 0.7F});
    ImGui::Begin("Missing files", &showsMissing_, ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_AlwaysAutoResize);
    wrappedText("These could not be opened. They stay in the project until you remove them.", colours::muted);
    for (const scene::MissingInput& input : missing) {
        ImGui::PushID(static_cast<int>(input.id));
        ImGui::Separator();
        if (ImGui::Button("Find…"))
            dialog_.askToOpen([this, id = input.id](const FileDialog::Paths& paths) {
                loader_.projects().locate(id, paths.front());
            });
        tooltip("Choose the file or its folder, or type a URL. Files that moved with it are found too.");
        ImGui::SameLine();
        if (ImGui::Button("Remove")) loader_.projects().forget(input.id);
        ImGui::SameLine();
        clippedText(input.name, ImGui::GetContentRegionAvail().x);
        wrappedText(input.problem, colours::warning);
        ImGui::PopID();
    }
    ImGui::End();
}

}  // namespace geodrape::ui
