#pragma once

#include "render/driver.hpp"

namespace geodrape::ui {

/// Lists the mouse and key bindings, the version and the graphics driver.
void showHelpWindow(bool& open, const render::Driver& driver);

}  // namespace geodrape::ui
