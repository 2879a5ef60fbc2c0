#pragma once

#include <string>

namespace geodrape {

/// Twelve hexadecimal digits that no other call, in any process, is likely to give.
std::string randomName();

}  // namespace geodrape
