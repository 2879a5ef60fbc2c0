#pragma once

#include <optional>
#include <string_view>

namespace geodrape {

/// A file linked into the program: one of the fonts in src/base/CMakeLists.txt, or a path from the project's root under
/// shaders/ or assets/.
std::optional<std::string_view> findAsset(std::string_view name);

}  // namespace geodrape
