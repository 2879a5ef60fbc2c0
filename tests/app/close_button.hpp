#pragma once

#include <string>

namespace geodrape::test {

/// Asks a window to close, as a window manager does.
void pressCloseButton(const std::string& displayName, unsigned long window);

}  // namespace geodrape::test
