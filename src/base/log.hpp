#pragma once

#include <string_view>

namespace geodrape::inline base {

enum class LogLevel { Debug, Info, Warning, Error };

/// Writes one line to standard error, from any thread. Control characters are replaced by spaces.
void log(LogLevel level, std::string_view message);
void setLogLevel(LogLevel lowestShown);

}  // namespace geodrape::inline base
