#pragma once

namespace geodrape::inline base {

/// Reads a monotonic clock. Only the difference between two readings is meaningful.
double nowSeconds();

}  // namespace geodrape::inline base
