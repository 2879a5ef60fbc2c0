#include "models/cloud/cloud_store.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>
#include <mutex>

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

FileStore::FileStore(const std::string& path) : CloudStore(path) {
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    std::error_code ignored;  // open() reports whatever matters
    std::filesystem::create_directories(folder, ignored);
    file_ = FileHandle(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600));
    if (file_) return;
    draftPath_ = path + ".XXXXXX" + std::string(draftEnding);
    file_ = FileHandle(mkostemps(draftPath_.data(), static_cast<int>(draftEnding.size()), O_CLOEXEC));
    if (!file_) throw StoreFailure(lastSystemError());
}

FileStore::~FileStore() {
    if (!draftPath_.empty()) unlink(draftPath_.c_str());
}

void FileStore::readInto(uint64_t offset, std::span<uint8_t> into) const {
    // No signal interrupts the read of a regular file, and it falls short only at the file's end.
    const ssize_t got = pread(file_.descriptor(), into.data(), into.size(), static_cast<off_t>(offset));
    if (got != std::ssize(into)) throw InputError(name(), got < 0 ? lastSystemError() : "the file is cut off");
}

void FileStore::writeAt(uint64_t offset, ByteSpan bytes) {
    // Writing past this limit would not fail, but kill the process.
    rlimit limit{};
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && offset + bytes.size() > limit.rlim_cur) {
        throw StoreFailure("the limit on a file's size is reached");
    }
    if (!file_.writeAt(offset, bytes)) throw StoreFailure(lastSystemError());
}

bool FileStore::keep() {
    if (!draftPath_.empty()) {
        if (rename(draftPath_.c_str(), name().c_str()) != 0) return false;
        draftPath_.clear();
        return true;
    }
    unlink(name().c_str());
    const std::string self = "/proc/self/fd/" + std::to_string(file_.descriptor());
    // If another process has just stored the same index, that one is as good.
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name().c_str(), AT_SYMLINK_FOLLOW) == 0 || errno == EEXIST;
}

}  // namespace geodrape::models
