#pragma once

#include "render/driver.hpp"

namespace geodrape {

/// The mouse and the keys, the version and the driver.
void showHelpWindow(bool& open, const Driver& driver);

}  // namespace geodrape
