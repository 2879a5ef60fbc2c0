#pragma once

#include <filesystem>

#include "base/bytes.hpp"
#include "base/platform/temporary_file.hpp"

namespace geodrape::inline base {

/// An output file that atomically replaces the file at its path on commit(). Until then it is a TemporaryFile.
/// All methods throw InputError.
class AtomicFile {
public:
    /// Creates any missing parent folders.
    explicit AtomicFile(std::filesystem::path path);

    void writeAt(uint64_t offset, ByteSpan bytes) const;
    void commit();

private:
    /// The path as the user gave it, for error messages.
    std::filesystem::path path_;
    /// The absolute path, with links followed.
    std::filesystem::path target_;
    TemporaryFile file_;
};

/// Creates any missing parent folders. Readers see either the old file or the whole new one. Throws InputError.
void writeFileAtomically(const std::filesystem::path& path, ByteSpan content);

}  // namespace geodrape::inline base
