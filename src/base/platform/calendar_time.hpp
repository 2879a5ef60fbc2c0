#pragma once

#include <ctime>
#include <filesystem>

namespace geodrape::inline base {

/// The date and time of day in the user's time zone. Unlike std::localtime(), any thread may call it.
std::tm toLocalTime(std::time_t time);

/// When a file was last written, or 0 if there is no such file.
std::time_t modificationTime(const std::filesystem::path& path);

}  // namespace geodrape::inline base
