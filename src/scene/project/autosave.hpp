#pragma once

#include <ctime>

#include "base/file_handle.hpp"

namespace geodrape {

/// A file for unsaved work, locked for as long as its window lives. One that nobody has locked was left by a crash.
/// Destroying this leaves the file, as a crash does.
class Autosave {
public:
    /// Under a new name. Throws InputError.
    static Autosave begin(const std::string& folder);
    /// Takes all that were left, the newest first.
    static std::vector<Autosave> claimLeftovers(const std::string& folder);

    const std::string& path() const { return path_; }
    std::time_t writtenAt() const;
    void remove() const;

private:
    /// `lock_` stays empty if another process has it.
    explicit Autosave(std::string path);

    std::string path_;
    /// On a file beside it, since each save replaces the autosave itself.
    FileHandle lock_;
};

}  // namespace geodrape
