#pragma once

namespace geodrape {

/// On a clock that never jumps. Only differences mean anything.
double nowSeconds();

/// Since the process began, the loading of its libraries included. Linux keeps that moment to 10 ms.
double secondsSinceProcessStart();

}  // namespace geodrape
