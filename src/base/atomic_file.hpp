#pragma once

#include "base/file_handle.hpp"

namespace geodrape::inline base {

/// An output file that atomically replaces the file at its path on commit(). Until then it is an unnamed temporary file
/// where the file system allows, so a killed process leaves nothing behind. All methods throw InputError.
class AtomicFile {
public:
    /// Creates any missing parent folders.
    explicit AtomicFile(std::string path);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    void writeAt(uint64_t offset, ByteSpan bytes) const;
    void commit();

private:
    [[noreturn]] void fail() const;

    std::string path_;
    std::string target_;
    std::string temporaryPath_;
    bool isNamed_ = false;
    FileHandle file_;
};

/// Whether a path names a device, a pipe or a dangling link, which a rename must not replace.
bool isStream(const std::string& path);

}  // namespace geodrape::inline base
