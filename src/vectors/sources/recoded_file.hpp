#pragma once

#include <string>

#include "base/byte_source.hpp"

namespace geodrape::vectors {

/// An in-memory UTF-8 copy of a text file, for an encoding that GDAL cannot read.
class RecodedFile {
public:
    /// Throws InputError.
    RecodedFile(const ByteSource& file, const std::string& location);
    ~RecodedFile();
    RecodedFile(const RecodedFile&) = delete;
    RecodedFile& operator=(const RecodedFile&) = delete;

    static bool isNeededFor(const ByteSource& file);
    /// The /vsimem path at which GDAL finds the copy.
    const std::string& path() const { return path_; }

private:
    std::string text_;
    std::string path_;
    int (*unlink_)(const char*);
};

}  // namespace geodrape::vectors
