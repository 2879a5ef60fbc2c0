#include "base/clock.hpp"

#include <unistd.h>

#include <ctime>
#include <fstream>
#include <string>

#include "base/text.hpp"

namespace geodrape::inline base {
namespace {

double secondsOn(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

}  // namespace

double nowSeconds() {
    return secondsOn(CLOCK_MONOTONIC);
}

double secondsSinceProcessStart() {
    std::string line;
    std::getline(std::ifstream("/proc/self/stat"), line);
    // The start time is the twentieth field after the program's name, which may itself hold anything.
    const auto fields = split(std::string_view(line).substr(line.rfind(')') + 1), ' ');
    const auto ticks = fields.size() > 20 ? parseNumber(fields[20]) : std::nullopt;
    if (!ticks) return secondsOn(CLOCK_PROCESS_CPUTIME_ID);
    return secondsOn(CLOCK_BOOTTIME) - *ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

}  // namespace geodrape::inline base
