#include "base/platform/memory.hpp"

#include <dlfcn.h>
#include <malloc.h>
#include <sys/resource.h>

namespace geodrape::inline base {

uint64_t peakMemoryBytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<uint64_t>(usage.ru_maxrss) * 1024;
}

void retainFreedMemory() {
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
}

void releaseFreedMemory() {
    malloc_trim(0);
}

void ignoreLeak(const void* object) {
    const auto tellLeakSanitizer = reinterpret_cast<void (*)(const void*)>(dlsym(RTLD_DEFAULT, "__lsan_ignore_object"));
    if (tellLeakSanitizer != nullptr) tellLeakSanitizer(object);
}

}  // namespace geodrape::inline base
