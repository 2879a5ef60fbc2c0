#pragma once

#include "render/driver.hpp"

namespace geodrape {

/// Lists the mouse and key bindings, the version and the graphics driver.
void showHelpWindow(bool& open, const Driver& driver);

}  // namespace geodrape
