#pragma once

#include <filesystem>

#include "base/platform/file_handle.hpp"

namespace geodrape::inline base {

/// An exclusive advisory lock on a file. The system releases it when the process ends, even by a crash.
class FileLock {
public:
    /// Creates the file if it is missing, and never waits. If another holds the lock or the file cannot be opened, the
    /// object is empty and lastSystemError() says why. On a file system that has no locks, it always succeeds.
    explicit FileLock(const std::filesystem::path& path);

    explicit operator bool() const { return static_cast<bool>(file_); }

private:
    FileHandle file_;
};

}  // namespace geodrape::inline base
