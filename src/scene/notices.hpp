#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/log.hpp"

namespace geodrape::scene {

/// A message for the user.
struct Notice {
    LogLevel level = LogLevel::Info;
    std::string text;
};

/// Collects messages until the window shows them or a command logs them. Main thread only.
class Notices {
public:
    /// The text is made printable, since it may come from a file or a server.
    void post(LogLevel level, std::string_view text);
    /// Posts the exception's message as an error, and keeps the exception for takeFailure().
    void postFailure(const std::exception_ptr& failure);

    /// The notices since the last call, the oldest first.
    std::vector<Notice> take() { return std::exchange(notices_, {}); }
    /// The first failure since the last call, as it was thrown, or null.
    std::exception_ptr takeFailure() { return std::exchange(failure_, nullptr); }
    bool hasFailure() const { return failure_ != nullptr; }

private:
    std::vector<Notice> notices_;
    std::exception_ptr failure_;
};

/// The message of a std::exception, safe to print.
std::string messageOf(const std::exception_ptr& failure);

}  // namespace geodrape::scene
