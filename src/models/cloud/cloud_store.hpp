#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/file_handle.hpp"

namespace geodrape {

/// A store cannot be made or has no more room. The message is the cause alone.
class StoreFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bytes that any number of threads append to. A read must lie within one append that has returned.
class CloudStore : public ByteSource {
public:
    explicit CloudStore(std::string name) : name_(std::move(name)) {}

    const std::string& name() const override { return name_; }
    uint64_t size() const override { return size_; }
    /// Returns where they went. Throws StoreFailure.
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

/// A file that has no name until it is kept, so that not even a kill leaves it behind.
class FileStore final : public CloudStore {
public:
    /// Where the file system has no nameless files, it has a name with this ending meanwhile.
    static constexpr std::string_view draftEnding = ".part";

    /// Makes the folders on the way to `path`. Throws StoreFailure.
    explicit FileStore(const std::string& path);
    ~FileStore() override;
    FileStore(const FileStore&) = delete;
    FileStore& operator=(const FileStore&) = delete;

    void readInto(uint64_t offset, std::span<uint8_t> into) const override;
    /// Puts it at its path, in place of any file there. When it cannot, lastSystemError() says why.
    [[nodiscard]] bool keep();

private:
    void writeAt(uint64_t offset, ByteSpan bytes) override;

    FileHandle file_;
    std::string draftPath_;
};

}  // namespace geodrape
