#pragma once

#include "app/options.hpp"

namespace geodrape::app {

/// Like parseCommandLine(), but also reads the project among the files, if there is one. Options on the command line
/// override the project's values. Throws UsageError or InputError.
Options parseWithProject(const std::vector<std::string>& words);

}  // namespace geodrape::app
