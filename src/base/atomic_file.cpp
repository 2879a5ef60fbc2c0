#include "base/atomic_file.hpp"

#include <utility>

#include "base/error.hpp"
#include "base/platform/system_error.hpp"

namespace geodrape::inline base {
namespace {

[[noreturn]] void throwWriteError(const std::filesystem::path& path) {
    const std::string cause = lastSystemError();
    throw InputError(path.string(), "cannot be written: " + cause);
}

/// For devices and pipes, which a rename would replace.
void writeStream(const std::filesystem::path& path, ByteSpan content) {
    const FileHandle stream = FileHandle::openToAppend(path);
    if (!content.empty() && !(stream && stream.append(content))) throwWriteError(path);
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)) {
    if (isStream(path_)) throw InputError(path_.string(), "cannot be written: it is not a regular file");
    std::error_code ignored;  // creating the file reports whatever matters
    // Follow a link, so that its target is replaced.
    target_ = std::filesystem::canonical(path_, ignored);
    if (target_.empty()) target_ = std::filesystem::absolute(path_, ignored);
    file_ = TemporaryFile(target_.parent_path(), TemporaryFile::Purpose::Output);
    if (!file_) throwWriteError(path_);
}

void AtomicFile::writeAt(uint64_t offset, ByteSpan bytes) const {
    if (!file_.handle().writeAt(offset, bytes)) throwWriteError(path_);
}

void AtomicFile::commit() {
    if (!file_.handle().sync() || !file_.keepAs(target_)) throwWriteError(path_);
}

void writeFileAtomically(const std::filesystem::path& path, ByteSpan content) {
    if (isStream(path)) return writeStream(path, content);
    AtomicFile file(path);
    file.writeAt(0, content);
    file.commit();
}

}  // namespace geodrape::inline base
