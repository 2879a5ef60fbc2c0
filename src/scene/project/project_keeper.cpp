#include "scene/project/project_keeper.hpp"

#include <algorithm>
#include <filesystem>

#include "base/clock.hpp"
#include "base/run_async.hpp"
#include "scene/project/project_file.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

constexpr double autosaveSeconds = 2;
/// Large edits are autosaved less often, so that it takes no more than this share of a core.
constexpr double autosaveShare = 0.05;

std::optional<int64_t> changeTimeOf(const fs::path& path) {
    std::error_code error;
    const auto time = fs::last_write_time(path, error);
    return error ? std::nullopt : std::optional<int64_t>(time.time_since_epoch().count());
}

/// What a layer learns from its source as it opens is no change to the project.
template <class Entry, class Where>
void acceptOpened(std::vector<Entry>& saved, const std::vector<Entry>& now, Where where) {
    for (size_t i = 0; i < std::min(saved.size(), now.size()); ++i) {
        if (saved[i].isOpen || !now[i].isOpen || saved[i].*where != now[i].*where) continue;
        const bool visible = saved[i].visible;
        saved[i] = now[i];
        saved[i].visible = visible;
    }
}

}  // namespace

void ProjectKeeper::setUp(Setup setup) {
    setup_ = std::move(setup);
    for (Autosave& file : Autosave::claimAbandoned(setup_.autosaveFolder)) {
        try {
            Project project = readProject(file.path(), setup_.keys);
            abandoned_.push_back({std::move(file), std::move(project)});
        } catch (const InputError& error) {
            notices_.post(LogLevel::Warning, std::string("An autosave cannot be offered: ") + error.what());
        }
    }
    std::ranges::stable_partition(
        abandoned_, [&](const AbandonedAutosave& one) { return one.project.autosaveOf == path_.string(); });
}

Project ProjectKeeper::current() const {
    Project project = opener_.snapshot();
    project.keepsKeys = keepsKeys_;
    return project;
}

Project ProjectKeeper::content() const {
    Project project = current();
    project.view = {};
    return project;
}

void ProjectKeeper::adopt(const fs::path& path, bool keepsKeys) {
    dropAutosave();
    std::error_code ignored;
    path_ = path.empty() ? path : fs::absolute(path, ignored);
    keepsKeys_ = keepsKeys;
    saved_ = content();
    savedTime_ = changeTimeOf(path_);
    isRecovered_ = false;
}

void ProjectKeeper::open(const fs::path& path) {
    const Project project = readProject(path, setup_.keys);
    opener_.restore(project, true);
    adopt(path, project.keepsKeys);
}

void ProjectKeeper::startNew() {
    opener_.restore(setup_.empty, true);
    adopt("", false);
}

void ProjectKeeper::save() {
    if (const auto time = changeTimeOf(path_); time && time != savedTime_)
        throw InputError(path_.string(),
                         "it has changed since it was opened here; Save As replaces it, or makes a copy");
    saveAs(path_);
}

void ProjectKeeper::saveAs(const fs::path& path) {
    writeProject(path, current(), setup_.keys);
    adopt(path, keepsKeys_);
}

bool ProjectKeeper::hasUnsavedWork() {
    if (isRecovered_) return true;
    const Project now = content();
    if (path_.empty()) return hasWorkOfItsOwn(now);
    acceptOpened(saved_.files, now.files, &ProjectFile::paths);
    for (const auto layers : {&Project::maps, &Project::terrains, &Project::vectors})
        acceptOpened(saved_.*layers, now.*layers, &ProjectLayer::location);
    // The site follows from the layers, some time after they open.
    saved_.site = now.site;
    return now != saved_;
}

bool ProjectKeeper::hasWorkOfItsOwn(const Project& now) {
    bool any = !now.bookmarks.empty() || !now.measurements.empty() || now.edits;
    for (const FileLayer& file : scene_.files) {
        const models::PlacingOptions& placing = file.model.request.placing;
        any |= firstPlacings_.try_emplace(file.id, placing).first->second != placing;
    }
    for (const VectorLayer& layer : scene_.vectors) {
        if (layer.style) any |= firstStyles_.try_emplace(layer.id, layer.style).first->second != layer.style;
    }
    return any;
}

void ProjectKeeper::update(double nowS) {
    if (isReady(autosaving_)) finishAutosave();
    if (!hasUnsavedWork()) return dropAutosave();
    if (setup_.autosaveFolder.empty() || autosaved_ == content()) return autosaveDueS_.reset();
    if (!autosaveDueS_) autosaveDueS_ = nowS + std::max(autosaveSeconds, lastAutosaveSeconds_ / autosaveShare);
    if (nowS < *autosaveDueS_) return;
    autosaveDueS_.reset();
    if (autosaving_.valid()) {
        autosaveDueS_ = nowS + autosaveSeconds;
    } else {
        startAutosave();
    }
}

void ProjectKeeper::startAutosave() {
    autosaved_ = content();
    Project project = current();
    project.autosaveOf = path_.string();
    // `autosave_` belongs to that thread until finishAutosave().
    autosaving_ = std::async(std::launch::async, [this, project = std::move(project), wake = wake_] {
        const double startS = nowSeconds();
        try {
            if (!autosave_) autosave_ = Autosave::begin(setup_.autosaveFolder);
            writeProject(autosave_->path(), project, setup_.keys);
        } catch (...) {
            wake();
            throw;
        }
        return nowSeconds() - startS;
    });
}

void ProjectKeeper::finishAutosave() {
    try {
        lastAutosaveSeconds_ = autosaving_.get();
        reportedFailure_ = false;
    } catch (const std::exception& error) {
        if (!std::exchange(reportedFailure_, true))
            notices_.post(LogLevel::Warning, std::string("The work cannot be autosaved: ") + error.what());
    }
}

void ProjectKeeper::dropAutosave() {
    if (autosaving_.valid()) finishAutosave();
    if (autosave_) autosave_->remove();
    autosave_.reset();
    autosaved_.reset();
    autosaveDueS_.reset();
}

void ProjectKeeper::recoverAbandoned() {
    AbandonedAutosave taken = std::move(abandoned_.front());
    postponeAbandoned();
    opener_.restore(taken.project, true);
    adopt(taken.project.autosaveOf, taken.project.keepsKeys);
    isRecovered_ = true;
    autosave_ = std::move(taken.file);
}

void ProjectKeeper::discardAbandoned() {
    abandoned_.front().file.remove();
    abandoned_.erase(abandoned_.begin());
}

}  // namespace geodrape::scene
