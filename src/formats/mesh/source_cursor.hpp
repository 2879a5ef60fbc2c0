#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "base/byte_source.hpp"

namespace geodrape::formats {

/// Reads a ByteSource sequentially through a small buffer. Returned pointers and views are valid until the next call.
class SourceCursor {
public:
    static constexpr size_t maxLineBytes = size_t{16} << 20U;

    explicit SourceCursor(const ByteSource& source, uint64_t offset = 0) : source_(source), bufferOffset_(offset) {}

    uint64_t offset() const { return bufferOffset_ + next_; }
    uint64_t bytesLeft() const { return source_.size() - offset(); }
    double fractionRead() const { return static_cast<double>(offset()) / static_cast<double>(source_.size()); }

    /// Consumes `count` bytes. Returns null if fewer are left.
    const uint8_t* take(size_t count) {
        while (buffer_.size() - next_ < count) {
            if (!readMore()) return nullptr;
        }
        return buffer_.data() + std::exchange(next_, next_ + count);
    }

    /// The next line without its LF, CRLF or CR; empty at the end. Throws InputError for a line over `maxLineBytes`.
    std::optional<std::string_view> line();
    /// Whether the last line read had no line ending, as in a truncated file.
    bool lineIsUnterminated() const { return lineIsUnterminated_; }
    /// The offset at which the last line read starts.
    uint64_t lineOffset() const { return lineOffset_; }
    /// The number of the last line read, counting from 1 where the cursor started.
    uint64_t lineNumber() const { return lineNumber_; }

private:
    bool readMore();

    const ByteSource& source_;
    Bytes buffer_;
    uint64_t bufferOffset_;
    size_t next_ = 0;
    uint64_t lineOffset_ = 0;
    uint64_t lineNumber_ = 0;
    bool lineIsUnterminated_ = false;
};

/// A cursor at the first line that starts at or after `offset`.
SourceCursor cursorAtLine(const ByteSource& source, uint64_t offset);

/// The source itself, or a UTF-8 copy in memory if it is UTF-16 or UTF-32. Throws InputError for an empty source.
std::shared_ptr<const ByteSource> transcodedIfWide(std::shared_ptr<const ByteSource> source);

/// A non-owning shared_ptr, for a function that takes a shared source but does not keep it.
inline std::shared_ptr<const ByteSource> borrowed(const ByteSource& source) {
    return {std::shared_ptr<void>(), &source};
}

}  // namespace geodrape::formats
