#include "base/byte_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "base/error.hpp"
#include "base/file_handle.hpp"

namespace geodrape::inline base {
namespace {

class FileSource final : public ByteSource {
public:
    // Without O_NONBLOCK, opening a pipe would wait for its writer.
    explicit FileSource(const std::string& path)
        : path_(path), file_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
        struct stat facts{};
        if (!file_ || fstat(file_.descriptor(), &facts) != 0) throw InputError(path, lastSystemError());
        if (S_ISDIR(facts.st_mode)) throw InputError(path, "it is a folder, not a file");
        if (!S_ISREG(facts.st_mode)) throw InputError(path, "it is not a regular file");
        size_ = static_cast<uint64_t>(facts.st_size);
    }

    const std::string& name() const override { return path_; }
    uint64_t size() const override { return size_; }

    void readInto(uint64_t offset, std::span<uint8_t> into) const override {
        requireRange(offset, into.size());
        while (!into.empty()) {
            const ssize_t got = pread(file_.descriptor(), into.data(), into.size(), static_cast<off_t>(offset));
            if (got < 0 && errno == EINTR) continue;
            if (got < 0) throw InputError(path_, lastSystemError());
            if (got == 0) throw InputError(path_, "the file shrank while it was being read");
            into = into.subspan(static_cast<size_t>(got));
            offset += static_cast<uint64_t>(got);
        }
    }

private:
    std::string path_;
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

std::shared_ptr<const ByteSource> openFile(const std::string& path) {
    return std::make_shared<FileSource>(path);
}

std::shared_ptr<const ByteSource> openBuffer(std::string name, Bytes bytes) {
    return std::make_shared<BufferSource>(std::move(name), std::move(bytes));
}

}  // namespace geodrape::inline base
