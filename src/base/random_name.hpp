#pragma once

#include <string>

namespace geodrape::inline base {

/// Twelve hexadecimal digits that no other call, in any process, is likely to give.
std::string randomName();

}  // namespace geodrape::inline base
