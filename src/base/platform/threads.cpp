#include "base/platform/threads.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <thread>

namespace geodrape::inline base {

unsigned coreCount() {
    static const unsigned count = [] {
        cpu_set_t allowed;
        const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
        return std::max(1U, known ? static_cast<unsigned>(CPU_COUNT(&allowed)) : std::thread::hardware_concurrency());
    }();
    return count;
}

void lowerThreadPriority() {
    // On Linux the nice value is per thread.
    constexpr int niceness = 8;
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
}

}  // namespace geodrape::inline base
