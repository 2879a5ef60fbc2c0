#include "base/file_handle.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/atomic_file.hpp"
#include "base/error.hpp"

namespace geodrape::inline base {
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
    if (isStream(path)) return writeStream(path, content);
    AtomicFile file(path);
    file.writeAt(0, content);
    file.commit();
}

}  // namespace geodrape::inline base
