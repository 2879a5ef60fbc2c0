#pragma once

#include <filesystem>
#include <memory>
#include <stop_token>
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
    /// Whether reads wait for a server. Such reads must be kept off the common JobPool.
    virtual bool isRemote() const { return false; }

    /// Checks the range against size() before it allocates, so a length from a header is safe here.
    /// A read that waits for a server throws Cancelled as soon as `stop` is requested.
    Bytes read(uint64_t offset, uint64_t length, const std::stop_token& stop = {}) const;
    Bytes readAll() const { return read(0, size()); }

protected:
    void requireRange(uint64_t offset, uint64_t length) const;
    /// As readInto(). A remote source overrides it to stop waiting when asked to.
    virtual void readUnlessStopped(uint64_t offset, std::span<uint8_t> into, const std::stop_token& /*stop*/) const {
        readInto(offset, into);
    }
};

/// Throws InputError for anything but a readable, regular file.
std::shared_ptr<const ByteSource> openFile(const std::filesystem::path& path);
std::shared_ptr<const ByteSource> openBuffer(std::string name, Bytes bytes);

}  // namespace geodrape::inline base
