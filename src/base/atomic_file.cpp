#include "base/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "base/error.hpp"

namespace geodrape::inline base {

namespace fs = std::filesystem;

bool isStream(const std::string& path) {
    // These name an open stream even where it is redirected to a file.
    if (path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/")) return true;
    std::error_code ignored;
    return fs::exists(fs::symlink_status(path, ignored)) && !fs::is_regular_file(path, ignored);
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
    if (isStream(path_)) throw InputError(path_, "cannot be written: it is not a regular file");
    std::error_code ignored;  // open() reports whatever matters
    // Follow a link, so that the rename replaces its target.
    const fs::path resolved = fs::canonical(path_, ignored);
    const fs::path target = resolved.empty() ? fs::absolute(path_, ignored) : resolved;
    fs::create_directories(target.parent_path(), ignored);
    target_ = target;
    temporaryPath_ = fmt::format("{}.{}.part", target_, gettid());
    // An O_TMPFILE file can be linked into its folder only through /proc.
    if (fs::exists("/proc/self/fd", ignored))
        file_ = FileHandle(::open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (file_) return;
    file_ = FileHandle(::open(temporaryPath_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file_) fail();
    isNamed_ = true;
}

AtomicFile::~AtomicFile() {
    if (isNamed_) unlink(temporaryPath_.c_str());
}

void AtomicFile::writeAt(uint64_t offset, ByteSpan bytes) const {
    if (!file_.writeAt(offset, bytes)) fail();
}

void AtomicFile::commit() {
    if (fsync(file_.descriptor()) != 0) fail();
    if (!isNamed_) {
        unlink(temporaryPath_.c_str());
        const std::string open = fmt::format("/proc/self/fd/{}", file_.descriptor());
        if (linkat(AT_FDCWD, open.c_str(), AT_FDCWD, temporaryPath_.c_str(), AT_SYMLINK_FOLLOW) != 0) fail();
        isNamed_ = true;
    }
    if (rename(temporaryPath_.c_str(), target_.c_str()) != 0) fail();
    isNamed_ = false;
}

void AtomicFile::fail() const {
    throw InputError(path_, "cannot be written: " + lastSystemError());
}

}  // namespace geodrape::inline base
