#include "base/byte_source.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "base/error.hpp"
#include "base/platform/file_handle.hpp"
#include "base/platform/system_error.hpp"

namespace geodrape::inline base {
namespace {

class FileSource final : public ByteSource {
public:
    explicit FileSource(const std::filesystem::path& path) : name_(path.string()), file_(FileHandle::openToRead(path)) {
        const std::optional<FileHandle::Status> status = file_ ? file_.status() : std::nullopt;
        if (!status) throw InputError(name_, lastSystemError());
        if (status->isFolder) throw InputError(name_, "it is a folder, not a file");
        if (!status->isRegularFile) throw InputError(name_, "it is not a regular file");
        size_ = status->sizeBytes;
    }

    const std::string& name() const override { return name_; }
    uint64_t size() const override { return size_; }

    void readInto(uint64_t offset, std::span<uint8_t> into) const override {
        requireRange(offset, into.size());
        const std::optional<size_t> got = file_.readAt(offset, into);
        if (!got) throw InputError(name_, lastSystemError());
        if (*got < into.size()) throw InputError(name_, "the file shrank while it was being read");
    }

private:
    std::string name_;
    FileHandle file_;
    uint64_t size_ = 0;
};

class BufferSource final : public ByteSource {
public:
    BufferSource(std::string name, Bytes bytes) : name_(std::move(name)), bytes_(std::move(bytes)) {}

    const std::string& name() const override { return name_; }
    uint64_t size() const override { return bytes_.size(); }

    void readInto(uint64_t offset, std::span<uint8_t> into) const override {
        requireRange(offset, into.size());
        std::copy_n(bytes_.data() + offset, into.size(), into.data());
    }

private:
    std::string name_;
    Bytes bytes_;
};

}  // namespace

void ByteSource::requireRange(uint64_t offset, uint64_t length) const {
    if (offset > size() || length > size() - offset) throw InputError(name(), "the file is cut off or damaged");
}

Bytes ByteSource::read(uint64_t offset, uint64_t length, const std::stop_token& stop) const {
    requireRange(offset, length);
    Bytes bytes(length);
    readUnlessStopped(offset, bytes, stop);
    return bytes;
}

std::shared_ptr<const ByteSource> openFile(const std::filesystem::path& path) {
    return std::make_shared<FileSource>(path);
}

std::shared_ptr<const ByteSource> openBuffer(std::string name, Bytes bytes) {
    return std::make_shared<BufferSource>(std::move(name), std::move(bytes));
}

}  // namespace geodrape::inline base
