#pragma once

#include <ctime>

#include "base/file_handle.hpp"

namespace geodrape::scene {

/// A file for unsaved work, locked for as long as its window lives. An autosave that is not locked was abandoned by a
/// crash. The destructor leaves the file on disk.
class Autosave {
public:
    /// Creates an autosave under a new name. Throws InputError.
    static Autosave begin(const std::string& folder);
    /// Locks and returns all abandoned autosaves, the newest first.
    static std::vector<Autosave> claimAbandoned(const std::string& folder);

    const std::string& path() const { return path_; }
    std::time_t writtenAt() const;
    void remove() const;

private:
    /// `lock_` stays empty if another process has it.
    explicit Autosave(std::string path);

    std::string path_;
    /// The lock is on a separate file, since each save replaces the autosave itself.
    FileHandle lock_;
};

}  // namespace geodrape::scene
