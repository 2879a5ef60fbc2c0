#pragma once

#include "formats/image.hpp"

namespace geodrape {

/// Averages blocks of two by two pixels. An odd last row or column stands in for its missing neighbour.
Image halved(const Image& image);

}  // namespace geodrape
