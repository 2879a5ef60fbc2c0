#pragma once

#include <string>
#include <utility>

#include "base/bytes.hpp"

namespace geodrape::inline base {

/// Owns a POSIX file descriptor.
class FileHandle {
public:
    explicit FileHandle(int descriptor = -1) : descriptor_(descriptor) {}
    FileHandle(FileHandle&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    FileHandle& operator=(FileHandle&& other) noexcept {
        std::swap(descriptor_, other.descriptor_);
        return *this;
    }
    ~FileHandle();

    explicit operator bool() const { return descriptor_ >= 0; }
    int descriptor() const { return descriptor_; }
    /// Writes all of the bytes. When it cannot, it returns false and lastSystemError() says why.
    [[nodiscard]] bool writeAt(uint64_t offset, ByteSpan bytes) const;

private:
    int descriptor_;
};

/// The message for the current `errno`, with a lower-case first letter.
std::string lastSystemError();

/// Creates any missing parent folders. Readers see either the old file or the whole new one. Throws InputError.
void writeFileAtomically(const std::string& path, ByteSpan content);

}  // namespace geodrape::inline base
