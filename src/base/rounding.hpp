#pragma once

#include <cmath>

namespace geodrape::inline base {

/// Rounds to a number of decimal places, for output. Never returns -0.
inline double rounded(double value, int decimals) {
    const double scale = std::pow(10.0, decimals);
    // Adding zero turns -0 into 0.
    return std::round(value * scale) / scale + 0.0;
}

}  // namespace geodrape::inline base
