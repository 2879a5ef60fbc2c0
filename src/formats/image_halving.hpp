#pragma once

#include "formats/image.hpp"

namespace geodrape::formats {

/// Halves the width and height with a 2x2 box filter. An odd last row or column is repeated.
Image halved(const Image& image);

}  // namespace geodrape::formats
