#include "base/platform/system_error.hpp"

#include <cctype>
#include <cerrno>
#include <system_error>

namespace geodrape::inline base {

std::string lastSystemError() {
    std::string words = std::generic_category().message(errno);
    if (!words.empty()) words[0] = static_cast<char>(std::tolower(words[0]));
    return words;
}

}  // namespace geodrape::inline base
