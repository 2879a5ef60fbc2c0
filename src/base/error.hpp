#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace geodrape::inline base {

/// An external input cannot be used: a file, a server or the graphics driver. The program exits with status 1.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    /// The message is "SUBJECT: CAUSE", as in "scan.las: the file is empty".
    InputError(std::string_view subject, std::string_view cause)
        : std::runtime_error(std::string(subject).append(": ").append(cause)) {}
};

/// A command-line option is malformed. The program exits with status 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown to unwind a job that has been cancelled.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace geodrape::inline base
