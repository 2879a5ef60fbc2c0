#pragma once

#include <string>

namespace geodrape::inline base {

/// Why this thread's last system call failed, with a lower-case first letter.
std::string lastSystemError();

}  // namespace geodrape::inline base
