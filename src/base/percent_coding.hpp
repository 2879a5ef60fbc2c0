#pragma once

#include <string>
#include <string_view>

namespace geodrape {

/// With a byte in place of each %XX.
std::string percentDecoded(std::string_view uri);

}  // namespace geodrape
