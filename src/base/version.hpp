#pragma once

#include <string_view>

namespace geodrape::inline base {

std::string_view version();

}  // namespace geodrape::inline base
