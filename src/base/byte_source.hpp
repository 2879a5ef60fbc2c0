#pragma once

#include <memory>
#include <string>

#include "base/bytes.hpp"

namespace geodrape::inline base {

/// Random access to a file, a buffer or a URL, from any number of threads.
class ByteSource {
public:
    virtual ~ByteSource() = default;

    /// The path or URL, as error messages show it.
    virtual const std::string& name() const = 0;
    virtual uint64_t size() const = 0;
    /// Fills all of `into`, or throws InputError.
    virtual void readInto(uint64_t offset, std::span<uint8_t> into) const = 0;

    /// Checks the range against size() before it allocates, so a length from a header is safe here.
    Bytes read(uint64_t offset, uint64_t length) const;
    Bytes readAll() const { return read(0, size()); }

protected:
    void requireRange(uint64_t offset, uint64_t length) const;
};

/// Throws InputError for anything but a readable, regular file.
std::shared_ptr<const ByteSource> openFile(const std::string& path);
std::shared_ptr<const ByteSource> openBuffer(std::string name, Bytes bytes);

}  // namespace geodrape::inline base
