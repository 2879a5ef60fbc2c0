#pragma once

namespace geodrape::inline base {

/// The number of CPU cores that this process may use.
unsigned coreCount();

/// Lets other threads go before the calling one when cores are scarce.
void lowerThreadPriority();

}  // namespace geodrape::inline base
