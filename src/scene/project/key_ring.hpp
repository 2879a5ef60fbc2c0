#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace geodrape::scene {

/// Keeps the API keys and passwords in URLs out of project files, in a folder that only the user can read. The project
/// gets a URL with placeholders, which resolves only to the exact URL that it was made for, so that no project can send
/// a key to another server.
class KeyRing {
public:
    /// With no folder, it keeps nothing.
    explicit KeyRing(std::filesystem::path folder = {}) : folder_(std::move(folder)) {}

    /// The URL with `<key-NAME>` in place of each secret. Throws InputError.
    std::string withPlaceholders(const std::string& url) const;
    /// The real URL for one with placeholders. Returns its argument if this key ring does not know it.
    std::string urlFor(const std::string& masked) const;

private:
    std::filesystem::path folder_;
};

/// Throws InputError if the source still has a placeholder for a key.
void requireKey(std::string_view source);

}  // namespace geodrape::scene
