#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <string>

#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/platform/temporary_file.hpp"

namespace geodrape::models {

/// A CloudStore cannot be created or is full. The message gives only the cause, with no file name.
class StoreFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Append-only storage, in memory or on disk, for a cloud's index or for points that await sorting. Any number of
/// threads may append. A read must lie within the bytes of one completed append.
class CloudStore : public ByteSource {
public:
    explicit CloudStore(std::string name) : name_(std::move(name)) {}

    const std::string& name() const override { return name_; }
    uint64_t size() const override { return size_; }
    /// Returns the offset of the appended bytes. Throws StoreFailure.
    uint64_t append(ByteSpan bytes) {
        const uint64_t offset = size_.fetch_add(bytes.size());
        writeAt(offset, bytes);
        return offset;
    }

private:
    virtual void writeAt(uint64_t offset, ByteSpan bytes) = 0;

    std::string name_;
    std::atomic<uint64_t> size_ = 0;
};

std::shared_ptr<CloudStore> makeMemoryStore(uint64_t maxBytes);

/// A CloudStore in a temporary file that has no name until keep(), so that even a killed process leaves nothing behind.
class FileStore final : public CloudStore {
public:
    /// Creates the parent folders of `path`. Throws StoreFailure.
    explicit FileStore(const std::filesystem::path& path);

    void readInto(uint64_t offset, std::span<uint8_t> into) const override;
    /// Gives the file its name, replacing any file there. On failure, lastSystemError() says why.
    [[nodiscard]] bool keep();

private:
    void writeAt(uint64_t offset, ByteSpan bytes) override;

    std::filesystem::path path_;
    TemporaryFile file_;
};

}  // namespace geodrape::models
