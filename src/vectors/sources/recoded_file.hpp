#pragma once

#include <string>

#include "base/byte_source.hpp"

namespace geodrape {

/// GDAL reads text formats in few encodings, so it is given the others as UTF-8, from memory.
class RecodedFile {
public:
    /// Throws InputError.
    RecodedFile(const ByteSource& file, const std::string& location);
    ~RecodedFile();
    RecodedFile(const RecodedFile&) = delete;
    RecodedFile& operator=(const RecodedFile&) = delete;

    static bool isNeededFor(const ByteSource& file);
    /// For GDAL.
    const std::string& path() const { return path_; }

private:
    std::string text_;
    std::string path_;
    int (*unlink_)(const char*);
};

}  // namespace geodrape
