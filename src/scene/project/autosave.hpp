#pragma once

#include <ctime>
#include <filesystem>
#include <vector>

#include "base/platform/file_lock.hpp"

namespace geodrape::scene {

/// A file for unsaved work, locked for as long as its window lives. An autosave that is not locked was abandoned by a
/// crash. The destructor leaves the file on disk.
class Autosave {
public:
    /// Creates an autosave under a new name. Throws InputError.
    static Autosave begin(const std::filesystem::path& folder);
    /// Locks and returns all abandoned autosaves, the newest first.
    static std::vector<Autosave> claimAbandoned(const std::filesystem::path& folder);

    const std::filesystem::path& path() const { return path_; }
    std::time_t writtenAt() const;
    void remove() const;

private:
    /// `lock_` stays empty if another process holds the lock.
    explicit Autosave(std::filesystem::path path);

    std::filesystem::path path_;
    /// The lock is on a separate file, since each save replaces the autosave itself.
    FileLock lock_;
};

}  // namespace geodrape::scene
