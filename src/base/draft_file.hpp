#pragma once

#include "base/file_handle.hpp"

namespace geodrape {

/// A file that takes the place of another only once it is whole. Until then it has no name where the file system
/// allows that, so that a kill leaves nothing behind. Everything throws InputError.
class DraftFile {
public:
    /// Makes the folders on the way.
    explicit DraftFile(std::string path);
    ~DraftFile();
    DraftFile(const DraftFile&) = delete;
    DraftFile& operator=(const DraftFile&) = delete;

    void writeAt(uint64_t offset, ByteSpan bytes) const;
    void publish();

private:
    [[noreturn]] void fail() const;

    std::string path_;
    std::string target_;
    std::string draftName_;
    bool isNamed_ = false;
    FileHandle file_;
};

/// Whether a path names a device, a pipe or a link that leads nowhere, which a rename must not replace.
bool isStream(const std::string& path);

}  // namespace geodrape
