#pragma once

#include <sys/types.h>

#include <chrono>
#include <vector>

namespace geodrape::test {

/// Waits until a program is idle: none of its threads can run, nor any of the processes that serve it, and its event
/// loop has no timer due within `horizon`. Returns false if that never happens.
///
/// This reads the scheduler's state in /proc, so a busy machine cannot make a program look idle.
bool waitUntilIdle(pid_t program, std::vector<pid_t> servers, std::chrono::milliseconds horizon);

}  // namespace geodrape::test
