#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "base/byte_source.hpp"

namespace geodrape {

/// Reads a source from front to back through a small buffer. What it returns holds until the next call.
class SourceCursor {
public:
    static constexpr size_t maxLineBytes = size_t{16} << 20U;

    explicit SourceCursor(const ByteSource& source, uint64_t offset = 0) : source_(source), bufferOffset_(offset) {}

    uint64_t offset() const { return bufferOffset_ + next_; }
    uint64_t bytesLeft() const { return source_.size() - offset(); }
    double shareRead() const { return static_cast<double>(offset()) / static_cast<double>(source_.size()); }

    /// The next few bytes, or null where the source has fewer.
    const uint8_t* take(size_t count) {
        while (buffer_.size() - next_ < count) {
            if (!readMore()) return nullptr;
        }
        return buffer_.data() + std::exchange(next_, next_ + count);
    }

    /// Without its LF, CRLF or CR. Throws InputError for a line past the limit.
    std::optional<std::string_view> line();
    /// Whether the source ended in the middle of the last line taken, as it does when it is cut off.
    bool lineIsOpen() const { return lineIsOpen_; }
    /// Where the last line taken starts.
    uint64_t lineOffset() const { return lineOffset_; }
    /// Of the last line taken, from 1 where the cursor started.
    uint64_t lineNumber() const { return lineNumber_; }

private:
    bool readMore();

    const ByteSource& source_;
    Bytes buffer_;
    uint64_t bufferOffset_;
    size_t next_ = 0;
    uint64_t lineOffset_ = 0;
    uint64_t lineNumber_ = 0;
    bool lineIsOpen_ = false;
};

/// A cursor at the first line that starts at or after `offset`.
SourceCursor cursorAtLine(const ByteSource& source, uint64_t offset);

/// The source itself, or a UTF-8 copy in memory where it is UTF-16 or UTF-32. Throws InputError for an empty one.
std::shared_ptr<const ByteSource> withNarrowText(std::shared_ptr<const ByteSource> source);

/// For a function that takes a shared source and does not keep it.
inline std::shared_ptr<const ByteSource> borrowed(const ByteSource& source) {
    return {std::shared_ptr<void>(), &source};
}

}  // namespace geodrape
