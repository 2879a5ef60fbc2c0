#pragma once

#include <functional>

#include "base/progress.hpp"

namespace geodrape::app {

/// Runs the work, and shows on standard error how far it is: a bar on a terminal, or else a line for each tenth.
/// Quick work shows nothing. Throws what the work throws.
void withProgressBar(const std::function<void(Progress&)>& work);

}  // namespace geodrape::app
