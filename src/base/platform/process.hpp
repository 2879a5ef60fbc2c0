#pragma once

#include <cstdint>

namespace geodrape::inline base {

/// The age of the process, including the time to load shared libraries. Linux records the start time to 10 ms.
double secondsSinceProcessStart();

/// Makes a write to a closed socket or pipe, or past the limit on file size, fail instead of ending the process.
void ignoreWriteSignals();
/// Like ignoreWriteSignals(), for the calling thread only.
void blockWriteSignalsInThread();
/// The size of the largest file that this process may write.
uint64_t fileSizeLimitBytes();

bool isStandardErrorTerminal();

}  // namespace geodrape::inline base
