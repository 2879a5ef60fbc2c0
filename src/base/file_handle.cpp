#include "base/file_handle.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "base/error.hpp"

namespace geodrape {
namespace {

/// For devices and pipes such as /dev/stdout, which a rename would replace.
void writeStream(const std::string& path, ByteSpan content) {
    const FileHandle stream(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    while (!content.empty()) {
        const ssize_t put = stream ? write(stream.descriptor(), content.data(), content.size()) : -1;
        if (put < 0 && errno != EINTR) throw InputError(path, "cannot be written: " + lastSystemError());
        if (put > 0) content = content.subspan(static_cast<size_t>(put));
    }
}

}  // namespace

FileHandle::~FileHandle() {
    if (descriptor_ >= 0) close(descriptor_);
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

std::string lastSystemError() {
    std::string words = std::generic_category().message(errno);
    if (!words.empty()) words[0] = static_cast<char>(std::tolower(words[0]));
    return words;
}

void writeFileAtomically(const std::string& path, ByteSpan content) {
    namespace fs = std::filesystem;
    std::error_code ignored;  // open() reports whatever matters
    // These name an open stream even where it is redirected to a file.
    const bool isStream = path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
    // A rename may replace a regular file only: no device, and no link that leads nowhere.
    if (isStream || (fs::exists(fs::symlink_status(path, ignored)) && !fs::is_regular_file(path, ignored)))
        return writeStream(path, content);

    // Follow a link, so that the rename replaces its target.
    const fs::path resolved = fs::canonical(path, ignored);
    const fs::path target = resolved.empty() ? fs::path(path) : resolved;
    fs::create_directories(target.parent_path(), ignored);
    const std::string draft = fmt::format("{}.{}.part", target.string(), gettid());
    const FileHandle file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (file && file.writeAt(0, content) && fsync(file.descriptor()) == 0 &&
        rename(draft.c_str(), target.c_str()) == 0) {
        return;
    }
    const std::string cause = lastSystemError();
    unlink(draft.c_str());
    throw InputError(path, "cannot be written: " + cause);
}

}  // namespace geodrape
