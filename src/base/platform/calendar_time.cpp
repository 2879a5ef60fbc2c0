#include "base/platform/calendar_time.hpp"

#include <sys/stat.h>

namespace geodrape::inline base {

std::tm toLocalTime(std::time_t time) {
    std::tm local{};
    localtime_r(&time, &local);
    return local;
}

std::time_t modificationTime(const std::filesystem::path& path) {
    struct stat status{};
    return stat(path.c_str(), &status) == 0 ? status.st_mtime : 0;
}

}  // namespace geodrape::inline base
