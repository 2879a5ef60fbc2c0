#pragma once

namespace geodrape::inline base {

/// Reads a monotonic clock. Only the difference between two readings is meaningful.
double nowSeconds();

/// Includes the time to load shared libraries. Linux records the start time to 10 ms.
double secondsSinceProcessStart();

}  // namespace geodrape::inline base
