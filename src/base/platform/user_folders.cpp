#include "base/platform/user_folders.hpp"

#include <cstdlib>
#include <string>

namespace geodrape::inline base {
namespace {

std::filesystem::path xdgFolder(const char* variable, const char* underHome) {
    const char* chosen = std::getenv(variable);
    if (chosen != nullptr && chosen[0] == '/') return std::filesystem::path(chosen) / "geodrape";
    const char* home = std::getenv("HOME");
    if (home == nullptr) return {};
    // Joined as text, so that an empty HOME does not mean the working folder.
    return std::string(home) + "/" + underHome + "/geodrape";
}

}  // namespace

std::filesystem::path homeFolder() {
    const char* home = std::getenv("HOME");
    return home != nullptr ? home : "/";
}

UserFolders userFolders() {
    return {.cache = xdgFolder("XDG_CACHE_HOME", ".cache"),
            .config = xdgFolder("XDG_CONFIG_HOME", ".config"),
            .state = xdgFolder("XDG_STATE_HOME", ".local/state")};
}

}  // namespace geodrape::inline base
