#pragma once

#include <string>

#include "base/bytes.hpp"

namespace geodrape::inline base {

std::string base64Encoded(ByteSpan bytes);
/// Skips padding, line breaks and any other character outside the alphabet.
Bytes base64Decoded(std::string_view text);

}  // namespace geodrape::inline base
