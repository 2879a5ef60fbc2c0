#include "base/platform/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>

#include "base/random_name.hpp"

namespace geodrape::inline base {
namespace {

std::filesystem::path newDraftPath(const std::filesystem::path& folder) {
    return folder / ("geodrape-" + randomName().append(TemporaryFile::draftExtension));
}

bool linkUnnamedFile(const FileHandle& file, const std::filesystem::path& path) {
    const std::string self = "/proc/self/fd/" + std::to_string(file.descriptor());
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace

TemporaryFile::TemporaryFile(const std::filesystem::path& folder, Purpose purpose) {
    std::error_code ignored;  // open() reports whatever matters
    std::filesystem::create_directories(folder, ignored);
    const mode_t mode = purpose == Purpose::Output ? 0666 : 0600;
    // An O_TMPFILE file can be linked into its folder only through /proc.
    if (purpose == Purpose::Scratch || std::filesystem::exists("/proc/self/fd", ignored))
        file_ = FileHandle(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode));
    if (file_) return;

    std::filesystem::path draft = newDraftPath(folder);
    file_ = FileHandle(::open(draft.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (!file_ || (purpose == Purpose::Scratch && unlink(draft.c_str()) == 0)) return;
    draftPath_ = std::move(draft);
}

TemporaryFile& TemporaryFile::operator=(TemporaryFile&& other) noexcept {
    std::swap(file_, other.file_);
    draftPath_.swap(other.draftPath_);
    return *this;
}

TemporaryFile::~TemporaryFile() {
    if (!draftPath_.empty()) unlink(draftPath_.c_str());
}

bool TemporaryFile::keepAs(const std::filesystem::path& path) {
    if (draftPath_.empty()) {
        if (linkUnnamedFile(file_, path)) return true;
        if (errno != EEXIST) return false;
        // A link cannot replace a file, but a rename can.
        std::filesystem::path draft = newDraftPath(path.parent_path());
        if (!linkUnnamedFile(file_, draft)) return false;
        draftPath_ = std::move(draft);
    }
    if (std::rename(draftPath_.c_str(), path.c_str()) != 0) return false;
    draftPath_.clear();
    return true;
}

}  // namespace geodrape::inline base
