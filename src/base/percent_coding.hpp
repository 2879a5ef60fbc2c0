#pragma once

#include <string>
#include <string_view>

namespace geodrape::inline base {

/// Replaces each %XX escape with its byte. Malformed escapes stay as they are.
std::string percentDecoded(std::string_view uri);

}  // namespace geodrape::inline base
