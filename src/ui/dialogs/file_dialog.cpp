#include "ui/dialogs/file_dialog.hpp"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/platform/user_folders.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "net/url.hpp"
#include "scene/inputs.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

namespace fs = std::filesystem;

}  // namespace

void FileDialog::askToOpen(std::function<void(const Paths&)> then) {
    title_ = "Open";
    suggestedName_.clear();
    then_ = std::move(then);
    begin();
}

void FileDialog::askToSave(std::string title, std::string suggestedName, std::function<void(const fs::path&)> then,
                           bool forceExtension) {
    forceExtension_ = forceExtension;
    title_ = std::move(title);
    typed_ = suggestedName_ = std::move(suggestedName);
    then_ = [then = std::move(then)](const Paths& paths) { then(paths.front()); };
    begin();
}

void FileDialog::begin() {
    std::error_code ignored;
    enter(fs::is_directory(scene_.settings.window.lastFolder, ignored) ? scene_.settings.window.lastFolder
                                                                       : fs::current_path(ignored));
    replacing_.clear();
    opening_ = focusing_ = true;
}

void FileDialog::enter(const fs::path& folder) {
    std::error_code error;
    std::vector<Entry> entries;
    for (fs::directory_iterator next(folder, error); !error && next != fs::directory_iterator();
         next.increment(error)) {
        std::error_code ignored;
        Entry entry{next->path().filename().string(), next->is_directory(ignored)};
        const bool suits = saves() ? next->path().extension() == fs::path(suggestedName_).extension()
                                   : formats::hasKnownExtension(entry.name);
        if (!showAll_ && (entry.name.starts_with('.') || !(entry.isFolder || suits))) continue;
        if (next->is_regular_file(ignored)) entry.bytes = next->file_size(ignored);
        entries.push_back(std::move(entry));
    }
    problem_ = error ? folder.string() + ": " + error.message() : "";
    if (error) return;
    std::ranges::sort(entries, {},
                      [](const Entry& entry) { return std::pair(!entry.isFolder, lowerCase(entry.name)); });
    entries_ = std::move(entries);
    folder_ = fs::weakly_canonical(folder, error);
    if (!saves()) typed_ = folder_.string();
    anchor_ = 0;
}

std::string FileDialog::pathOf(const Entry& entry) const {
    return (folder_ / entry.name).string();
}

void FileDialog::show(float bottomPx) {
    if (std::exchange(opening_, false)) ImGui::OpenPopup("###files");
    const ImVec2 screen(ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y - bottomPx);
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(em(42), screen.x), std::min(em(30), screen.y)});
    if (!ImGui::BeginPopupModal((title_ + "###files").c_str(), nullptr,
                                ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
        return;
    Paths chosen;
    showPathRow(chosen);
    showEntries(chosen);
    showButtons(chosen);
    if (!chosen.empty()) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
    if (chosen.empty()) return;
    scene_.settings.window.lastFolder = folder_;
    std::exchange(then_, nullptr)(chosen);
}

void FileDialog::takeTyped(Paths& chosen) {
    std::string path(trimmed(typed_));
    if (path == "~" || path.starts_with("~/")) path.replace(0, 1, homeFolder().string());
    if (saves() || !net::isUrl(path)) path = (folder_ / path).string();
    std::error_code ignored;
    focusing_ = true;
    if (fs::is_directory(path, ignored)) {
        typed_ = suggestedName_;
        return enter(path);
    }
    const std::string extension = fs::path(suggestedName_).extension().string();
    if (saves() && (forceExtension_ ? !lowerCase(path).ends_with(extension) : !fs::path(path).has_extension()))
        path += extension;
    problem_.clear();
    try {
        if (saves()) scene::refuseToOverwrite(path, scene::inputsOf(scene_));
    } catch (const InputError& error) {
        problem_ = error.what();
        return;
    }
    if (saves() && fs::exists(path, ignored) && path != std::exchange(replacing_, path)) return;
    chosen.push_back(path);
}

void FileDialog::showPathRow(Paths& chosen) {
    if (ImGui::Button("Up")) enter(folder_.parent_path());
    ImGui::SameLine();
    if (ImGui::Button("Home")) enter(homeFolder());
    ImGui::SameLine();
    if (saves()) {
        clippedText(folder_.string(), ImGui::GetContentRegionAvail().x, colours::muted);
        field("Name");
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (std::exchange(focusing_, false)) ImGui::SetKeyboardFocusHere();
    const ImGuiInputTextFlags flags = ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll;
    if (ImGui::InputTextWithHint("##path", saves() ? "" : "A folder, a file or a URL", &typed_, flags)) {
        takeTyped(chosen);
    } else if (ImGui::IsItemEdited()) {
        replacing_.clear();
    }
    if (!problem_.empty()) wrappedText(problem_, colours::error);
    if (!replacing_.empty()) wrappedText(replacing_ + " is there already. Replace it?", colours::warning);
}

void FileDialog::select(size_t index) {
    const ImGuiIO& io = ImGui::GetIO();
    if (!io.KeyShift) anchor_ = index;
    if (io.KeyCtrl) {
        entries_[index].selected = !entries_[index].selected;
        return;
    }
    for (size_t i = 0; i < entries_.size(); ++i) {
        entries_[i].selected = i >= std::min(anchor_, index) && i <= std::max(anchor_, index);
    }
}

void FileDialog::showEntries(Paths& chosen) {
    std::optional<Entry> activated;
    ImGui::PushID(folder_.string().c_str());
    ImGui::BeginChild("entries", {0, -ImGui::GetFrameHeightWithSpacing()}, true);
    if (entries_.empty()) text("Nothing to open here.", colours::muted);
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(entries_.size()));
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            const Entry& entry = entries_[i];
            ImGui::PushID(i);
            if (listRow(entry.name, entry.isFolder ? "folder" : formatBytes(entry.bytes), entry.selected,
                        entry.isFolder ? colours::accent : 0)) {
                select(i);
                if (saves() && !entry.isFolder) typed_ = entry.name;
                if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) activated = entry;
            }
            ImGui::PopID();
        }
    }
    ImGui::EndChild();
    ImGui::PopID();
    if (activated && activated->isFolder) enter(pathOf(*activated));
    if (!activated || activated->isFolder) return;
    if (saves()) return takeTyped(chosen);
    chosen.push_back(pathOf(*activated));
}

void FileDialog::showButtons(Paths& chosen) {
    if (ImGui::Checkbox("All files", &showAll_)) enter(fs::path(folder_));
    const bool anySelected = std::ranges::any_of(entries_, &Entry::selected);
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - em(12) - ImGui::GetStyle().ItemSpacing.x);
    if (ImGui::Button("Cancel", {em(4), 0}) || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) {
        ImGui::CloseCurrentPopup();
    }
    ImGui::SameLine();
    if (saves()) {
        if (ImGui::Button(replacing_.empty() ? "Save###save" : "Replace###save", {em(8), 0})) takeTyped(chosen);
        return;
    }
    if (ImGui::Button(anySelected ? "Open###open" : "Open this folder###open", {em(8), 0})) {
        for (const Entry& entry : entries_) {
            if (entry.selected) chosen.push_back(pathOf(entry));
        }
        if (!anySelected) chosen.push_back(folder_.string());
    }
    tooltip("Ctrl or Shift selects several. The clouds in a folder open as one.");
}

}  // namespace geodrape::ui
