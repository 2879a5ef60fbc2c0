#pragma once

#include <string>
#include <string_view>

namespace geodrape {

/// Keeps the keys and passwords in URLs out of projects, in a folder that only the user can read.
/// A stand-in gives back only the very URL that it was made for, so no project can send a key to another server.
class KeyRing {
public:
    /// With no folder, it keeps nothing.
    explicit KeyRing(std::string folder = {}) : folder_(std::move(folder)) {}

    /// The URL with `<key-NAME>` in place of each secret. Throws InputError.
    std::string standInFor(const std::string& url) const;
    /// The stand-in itself, if it was made elsewhere.
    std::string urlFor(const std::string& standIn) const;

private:
    std::string folder_;
};

/// Throws InputError for a stand-in.
void requireKey(std::string_view source);

}  // namespace geodrape
