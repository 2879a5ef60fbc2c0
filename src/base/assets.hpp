#pragma once

#include <optional>
#include <string_view>

namespace geodrape::inline base {

/// The content of a file that is embedded in the program, or empty if there is none. `name` is one of the fonts in
/// src/base/CMakeLists.txt, or a path from the project's root under shaders/ or assets/.
std::optional<std::string_view> findAsset(std::string_view name);

}  // namespace geodrape::inline base
