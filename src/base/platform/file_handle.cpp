#include "base/platform/file_handle.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>

namespace geodrape::inline base {

FileHandle::~FileHandle() {
    if (descriptor_ >= 0) close(descriptor_);
}

FileHandle FileHandle::openToRead(const std::filesystem::path& path) {
    return FileHandle(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

FileHandle FileHandle::openToAppend(const std::filesystem::path& path) {
    return FileHandle(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

std::optional<FileHandle::Status> FileHandle::status() const {
    struct stat facts{};
    if (fstat(descriptor_, &facts) != 0) return std::nullopt;
    return Status{S_ISREG(facts.st_mode), S_ISDIR(facts.st_mode), static_cast<uint64_t>(facts.st_size)};
}

std::optional<size_t> FileHandle::readAt(uint64_t offset, std::span<uint8_t> into) const {
    size_t done = 0;
    while (done < into.size()) {
        const ssize_t got =
            pread(descriptor_, into.data() + done, into.size() - done, static_cast<off_t>(offset + done));
        if (got < 0 && errno == EINTR) continue;
        if (got < 0) return std::nullopt;
        if (got == 0) break;
        done += static_cast<size_t>(got);
    }
    return done;
}

bool FileHandle::writeAt(uint64_t offset, ByteSpan bytes) const {
    while (!bytes.empty()) {
        const ssize_t put = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (put < 0 && errno == EINTR) continue;
        if (put < 0) return false;
        bytes = bytes.subspan(static_cast<size_t>(put));
        offset += static_cast<uint64_t>(put);
    }
    return true;
}

bool FileHandle::append(ByteSpan bytes) const {
    while (!bytes.empty()) {
        const ssize_t put = write(descriptor_, bytes.data(), bytes.size());
        if (put < 0 && errno == EINTR) continue;
        if (put < 0) return false;
        bytes = bytes.subspan(static_cast<size_t>(put));
    }
    return true;
}

bool FileHandle::sync() const {
    return fsync(descriptor_) == 0;
}

bool isStream(const std::filesystem::path& path) {
    // These name an open stream even where it is redirected to a file.
    const std::string& text = path.native();
    if (text.starts_with("/dev/std") || text.starts_with("/dev/fd/") || text.starts_with("/proc/")) return true;
    std::error_code ignored;
    return std::filesystem::exists(std::filesystem::symlink_status(path, ignored)) &&
           !std::filesystem::is_regular_file(path, ignored);
}

}  // namespace geodrape::inline base
