#include "models/cloud/cloud_store.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>

#include "base/platform/process.hpp"
#include "base/platform/system_error.hpp"

namespace geodrape::models {
namespace {

class MemoryStore final : public CloudStore {
public:
    explicit MemoryStore(uint64_t maxBytes) : CloudStore("the index in memory"), maxBytes_(maxBytes) {}

    void readInto(uint64_t offset, std::span<uint8_t> into) const override {
        std::unique_lock lock(mutex_);
        const auto& [start, bytes] = *std::prev(pieces_.upper_bound(offset));
        lock.unlock();
        if (offset - start + into.size() > bytes.size()) throw InputError(name(), "a read crosses its pieces");
        std::copy_n(bytes.data() + (offset - start), into.size(), into.data());
    }

private:
    void writeAt(uint64_t offset, ByteSpan bytes) override {
        if (offset + bytes.size() > maxBytes_) throw StoreFailure("it is too large to keep in memory");
        Bytes piece(bytes.begin(), bytes.end());
        const std::scoped_lock lock(mutex_);
        pieces_[offset] = std::move(piece);
    }

    uint64_t maxBytes_;
    mutable std::mutex mutex_;
    std::map<uint64_t, Bytes> pieces_{{0, {}}};
};

}  // namespace

std::shared_ptr<CloudStore> makeMemoryStore(uint64_t maxBytes) {
    return std::make_shared<MemoryStore>(maxBytes);
}

FileStore::FileStore(const std::filesystem::path& path)
    : CloudStore(path.string()), path_(path), file_(path.parent_path(), TemporaryFile::Purpose::Cache) {
    if (!file_) throw StoreFailure(lastSystemError());
}

void FileStore::readInto(uint64_t offset, std::span<uint8_t> into) const {
    const std::optional<size_t> got = file_.handle().readAt(offset, into);
    if (got != into.size()) throw InputError(name(), got ? "the file is cut off" : lastSystemError());
}

void FileStore::writeAt(uint64_t offset, ByteSpan bytes) {
    // Writing past this limit would not fail, but kill the process.
    if (offset + bytes.size() > fileSizeLimitBytes()) throw StoreFailure("the limit on a file's size is reached");
    if (!file_.handle().writeAt(offset, bytes)) throw StoreFailure(lastSystemError());
}

bool FileStore::keep() {
    return file_.keepAs(path_);
}

}  // namespace geodrape::models
