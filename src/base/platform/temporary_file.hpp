#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

#include "base/platform/file_handle.hpp"

namespace geodrape::inline base {

/// A file to read and write that is deleted with this object, unless it is kept. It has no name where the file system
/// allows, so that even a killed process leaves nothing behind.
class TemporaryFile {
public:
    enum class Purpose {
        /// It is never kept, and only the user can read it.
        Scratch,
        /// It may be kept, and only the user can read it.
        Cache,
        /// It may be kept, and has the permissions of any new file.
        Output
    };
    /// Where a file system has no unnamed files, a file that may be kept has this extension until then.
    static constexpr std::string_view draftExtension = ".part";

    TemporaryFile() = default;
    /// Creates `folder` if it is missing. On failure the object is empty, and lastSystemError() says why.
    TemporaryFile(const std::filesystem::path& folder, Purpose purpose);
    TemporaryFile(TemporaryFile&& other) noexcept { *this = std::move(other); }
    TemporaryFile& operator=(TemporaryFile&& other) noexcept;
    ~TemporaryFile();

    explicit operator bool() const { return static_cast<bool>(file_); }
    const FileHandle& handle() const { return file_; }

    /// Gives the file a name in its folder, and atomically replaces any file of that name. The handle stays open.
    /// On failure, lastSystemError() says why.
    [[nodiscard]] bool keepAs(const std::filesystem::path& path);

private:
    FileHandle file_;
    /// Empty unless the file has a name that the destructor must remove.
    std::filesystem::path draftPath_;
};

}  // namespace geodrape::inline base
