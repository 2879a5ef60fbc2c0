#pragma once

#include <string>

#include "base/bytes.hpp"

namespace geodrape {

std::string base64Encoded(ByteSpan bytes);
/// Padding and line breaks are passed over.
Bytes base64Decoded(std::string_view text);

}  // namespace geodrape
