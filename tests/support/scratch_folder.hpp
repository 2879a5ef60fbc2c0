#pragma once

#include <string>
#include <string_view>

#include "base/bytes.hpp"

namespace geodrape::test {

/// A new temporary folder, removed with all that it holds.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const std::string& path() const { return path_; }
    std::string path(std::string_view name) const { return path_ + "/" + std::string(name); }
    /// Creates any missing parent folders, and returns the file's path.
    std::string write(std::string_view name, std::string_view content) const;
    std::string write(std::string_view name, ByteSpan content) const { return write(name, asText(content)); }

private:
    std::string path_;
};

}  // namespace geodrape::test
