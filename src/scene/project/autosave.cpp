#include "scene/project/autosave.hpp"

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/platform/calendar_time.hpp"
#include "base/platform/system_error.hpp"
#include "base/random_name.hpp"
#include "scene/project/project_file.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

fs::path lockPath(fs::path path) {
    return path += ".lock";
}

}  // namespace

Autosave::Autosave(fs::path path) : path_(std::move(path)), lock_(lockPath(path_)) {}

Autosave Autosave::begin(const fs::path& folder) {
    std::error_code ignored;
    fs::create_directories(folder, ignored);
    fs::permissions(folder, fs::perms::owner_all, ignored);
    Autosave made(folder / (randomName() + std::string(projectExtension)));
    if (!made.lock_) throw InputError(folder.string(), "cannot be written: " + lastSystemError());
    return made;
}

std::vector<Autosave> Autosave::claimAbandoned(const fs::path& folder) {
    std::vector<Autosave> left;
    std::error_code error;
    for (fs::directory_iterator next(folder, error); !error && next != fs::directory_iterator();
         next.increment(error)) {
        if (next->path().extension() != projectExtension) continue;
        Autosave found(next->path());
        if (found.lock_) left.push_back(std::move(found));
    }
    std::ranges::sort(left, std::greater(), &Autosave::writtenAt);
    return left;
}

std::time_t Autosave::writtenAt() const {
    return modificationTime(path_);
}

void Autosave::remove() const {
    std::error_code ignored;
    fs::remove(path_, ignored);
    fs::remove(lockPath(path_), ignored);
}

}  // namespace geodrape::scene
