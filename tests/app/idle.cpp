#include "app/idle.hpp"

#include <fmt/core.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <thread>

#include "support/eventually.hpp"

namespace geodrape::test {
namespace {

/// The context switch counts of all threads but the caller's, or nothing if one of them can run. Where two such
/// snapshots are equal, no thread has run in between.
std::optional<std::string> snapshotOfSleepers(const std::vector<pid_t>& processes) {
    std::string counts;
    for (const pid_t process : processes) {
        std::error_code gone;
        for (const auto& thread : std::filesystem::directory_iterator(fmt::format("/proc/{}/task", process), gone)) {
            if (thread.path().filename() == std::to_string(gettid())) continue;
            std::ifstream status(thread.path() / "status");
            for (std::string line; std::getline(status, line);) {
                if (line.starts_with("State:") && !line.ends_with("(sleeping)") && !line.ends_with("(zombie)"))
                    return std::nullopt;
                if (line.find("ctxt_switches:") != std::string::npos) counts += line;
            }
        }
    }
    return counts;
}

/// Whether the main thread is known to wait for events, with a timeout of at least `least` or with none.
bool pollsForAtLeast(pid_t process, std::chrono::milliseconds least) {
    long call = -1;
    std::array<unsigned long, 3> arguments{};
    std::ifstream(fmt::format("/proc/{}/syscall", process)) >> call >> std::hex >> arguments[0] >> arguments[1] >>
        arguments[2];
    const unsigned long timeout = arguments[2];
#ifdef SYS_poll
    if (call == SYS_poll) return static_cast<int>(timeout) < 0 || static_cast<int>(timeout) >= least.count();
#endif
    if (call != SYS_ppoll) return false;
    if (timeout == 0) return true;
    // The timeout of ppoll is an address in the other process.
    timespec length{};
    std::ifstream memory(fmt::format("/proc/{}/mem", process), std::ios::binary);
    memory.seekg(static_cast<std::streamoff>(timeout)).read(reinterpret_cast<char*>(&length), sizeof length);
    return std::chrono::seconds(length.tv_sec) + std::chrono::nanoseconds(length.tv_nsec) >= least;
}

}  // namespace

bool waitUntilIdle(pid_t program, std::vector<pid_t> servers, std::chrono::milliseconds horizon) {
    std::vector<pid_t> processes = std::move(servers);
    processes.insert(processes.begin(), program);
    std::optional<std::string> before;
    auto since = std::chrono::steady_clock::now();
    return eventually([&] {
        // Reading /proc without a pause would take a core from the program.
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
        // Read between two equal snapshots, so that it describes the same sleep as they do.
        const bool hasNoTimer = before && pollsForAtLeast(program, horizon);
        const auto now = std::chrono::steady_clock::now();
        const std::optional<std::string> snapshot = snapshotOfSleepers(processes);
        // Where the kernel hides the timeout, only waiting shows that none is due.
        if (snapshot && snapshot == before) return hasNoTimer || now - since >= horizon;
        before = snapshot;
        since = now;
        return false;
    });
}

}  // namespace geodrape::test
