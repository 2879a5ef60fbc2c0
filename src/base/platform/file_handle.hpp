#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <utility>

#include "base/bytes.hpp"

namespace geodrape::inline base {

/// Owns an open file, or is empty. Where a method gives false, nothing or an empty handle, lastSystemError() says why.
class FileHandle {
public:
    struct Status {
        bool isRegularFile;
        bool isFolder;
        uint64_t sizeBytes;
    };

    FileHandle() = default;
    /// Takes over a descriptor. This and descriptor() are for the platform folder only.
    explicit FileHandle(int descriptor) : descriptor_(descriptor) {}
    FileHandle(FileHandle&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    FileHandle& operator=(FileHandle&& other) noexcept {
        std::swap(descriptor_, other.descriptor_);
        return *this;
    }
    ~FileHandle();

    /// Does not wait for a writer if the path names a pipe.
    static FileHandle openToRead(const std::filesystem::path& path);
    /// Opens a file, pipe or device that already exists.
    static FileHandle openToAppend(const std::filesystem::path& path);

    explicit operator bool() const { return descriptor_ >= 0; }
    int descriptor() const { return descriptor_; }
    std::optional<Status> status() const;

    /// Returns the number of bytes read, which falls short only at the end of the file. Any thread may call it.
    [[nodiscard]] std::optional<size_t> readAt(uint64_t offset, std::span<uint8_t> into) const;
    /// Writes all of the bytes. Any thread may call it.
    [[nodiscard]] bool writeAt(uint64_t offset, ByteSpan bytes) const;
    /// Writes all of the bytes to a handle from openToAppend().
    [[nodiscard]] bool append(ByteSpan bytes) const;
    /// Waits until what was written is on the disk.
    [[nodiscard]] bool sync() const;

private:
    int descriptor_ = -1;
};

/// Whether a path names a device, a pipe or a dangling link, which a rename must not replace.
bool isStream(const std::filesystem::path& path);

}  // namespace geodrape::inline base
