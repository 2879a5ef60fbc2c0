#pragma once

#include <filesystem>

namespace geodrape::inline base {

/// The user's home folder, or the root folder if the user has none.
std::filesystem::path homeFolder();

/// The program's own folders, which need not exist yet. Each is empty if the user has no home.
struct UserFolders {
    std::filesystem::path cache;
    std::filesystem::path config;
    /// For what must outlast a restart but is not a setting, such as autosaves.
    std::filesystem::path state;
};

/// On Linux the folders follow the XDG Base Directory Specification.
UserFolders userFolders();

}  // namespace geodrape::inline base
