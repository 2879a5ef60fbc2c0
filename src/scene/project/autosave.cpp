#include "scene/project/autosave.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/random_name.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

std::string lockPath(const std::string& path) {
    return path + ".lock";
}

}  // namespace

Autosave::Autosave(std::string path)
    : path_(std::move(path)), lock_(::open(lockPath(path_).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    if (lock_ && flock(lock_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) lock_ = FileHandle();
}

Autosave Autosave::begin(const std::string& folder) {
    std::error_code ignored;
    fs::create_directories(folder, ignored);
    fs::permissions(folder, fs::perms::owner_all, ignored);
    Autosave made(fs::path(folder) / (randomName() + ".geodrape"));
    if (!made.lock_) throw InputError(folder, "cannot be written: " + lastSystemError());
    return made;
}

std::vector<Autosave> Autosave::claimAbandoned(const std::string& folder) {
    std::vector<Autosave> left;
    std::error_code error;
    for (fs::directory_iterator next(folder, error); !error && next != fs::directory_iterator();
         next.increment(error)) {
        if (next->path().extension() != ".geodrape") continue;
        Autosave found(next->path());
        if (found.lock_) left.push_back(std::move(found));
    }
    std::ranges::sort(left, std::greater(), &Autosave::writtenAt);
    return left;
}

std::time_t Autosave::writtenAt() const {
    struct stat status{};
    return stat(path_.c_str(), &status) == 0 ? status.st_mtime : 0;
}

void Autosave::remove() const {
    unlink(path_.c_str());
    unlink(lockPath(path_).c_str());
}

}  // namespace geodrape::scene
