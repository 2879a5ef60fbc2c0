#include "base/platform/process.hpp"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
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

double secondsSinceProcessStart() {
    std::string line;
    std::getline(std::ifstream("/proc/self/stat"), line);
    // The start time is the twentieth field after the program's name, which may itself hold anything.
    const auto fields = split(std::string_view(line).substr(line.rfind(')') + 1), ' ');
    const auto ticks = fields.size() > 20 ? parseNumber(fields[20]) : std::nullopt;
    if (!ticks) return secondsOn(CLOCK_PROCESS_CPUTIME_ID);
    return secondsOn(CLOCK_BOOTTIME) - *ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

void ignoreWriteSignals() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void blockWriteSignalsInThread() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

uint64_t fileSizeLimitBytes() {
    rlimit limit{};
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : UINT64_MAX;
}

bool isStandardErrorTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

}  // namespace geodrape::inline base
