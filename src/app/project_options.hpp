#pragma once

#include "app/options.hpp"

namespace geodrape {

/// As parseCommandLine(), and reads the project among the files, if there is one. The options that are given win over
/// it. Throws UsageError or InputError.
Options parseWithProject(const std::vector<std::string>& words);

}  // namespace geodrape
