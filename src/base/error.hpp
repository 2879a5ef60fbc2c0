#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace geodrape {

/// Something from outside cannot be used: a file, a server, the driver. The program exits with 1.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    /// Reads "SUBJECT: CAUSE", as in "scan.las: the file is empty".
    InputError(std::string_view subject, std::string_view cause)
        : std::runtime_error(std::string(subject).append(": ").append(cause)) {}
};

/// An option is malformed. The program exits with 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Unwinds work that the user no longer wants.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace geodrape
