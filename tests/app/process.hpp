#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/scratch_folder.hpp"

namespace geodrape::test {

using Words = std::vector<std::string>;
using Environment = std::map<std::string, std::string>;

/// A running program, with no display unless `extra` names one, and with folders of its own. It is killed at the end.
class Process {
public:
    Process(const Words& command, const ScratchFolder& home, const Environment& extra = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    /// Its exit status, or 128 and the signal that ended it.
    int wait();
    pid_t id() const { return id_; }
    std::string output() const;
    std::string errors() const;
    /// User and system time so far, in clock ticks.
    double processorTime() const;

private:
    ScratchFolder streams_;
    pid_t id_ = 0;
    std::optional<int> status_;
};

}  // namespace geodrape::test
