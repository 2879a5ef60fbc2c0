#pragma once

#include <string_view>

namespace geodrape {

std::string_view version();

}  // namespace geodrape
