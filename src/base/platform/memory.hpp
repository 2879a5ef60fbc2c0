#pragma once

#include <cstdint>

namespace geodrape::inline base {

/// The most physical memory that this process has held at once.
uint64_t peakMemoryBytes();

/// Makes the allocator keep some MB of freed memory for each thread, instead of returning it to the system at once.
void retainFreedMemory();
/// Returns the freed memory that the allocator holds to the system.
void releaseFreedMemory();

/// Tells LeakSanitizer, if it is running, that an object is meant never to be freed.
void ignoreLeak(const void* object);

}  // namespace geodrape::inline base
