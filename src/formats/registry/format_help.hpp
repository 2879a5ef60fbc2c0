#pragma once

#include <string>

namespace geodrape::formats {

/// The paragraph of `--help` that lists the registry's extensions by kind. It has no final newline.
std::string formatHelp();

}  // namespace geodrape::formats
