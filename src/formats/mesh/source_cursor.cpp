#include "formats/mesh/source_cursor.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t readBytes = uint64_t{128} << 10U;
constexpr uint64_t maxWideTextBytes = uint64_t{1} << 30U;
constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

}  // namespace

bool SourceCursor::readMore() {
    const size_t kept = buffer_.size() - next_;
    const uint64_t wanted = std::min(readBytes, bytesLeft() - kept);
    if (wanted == 0) return false;
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<ptrdiff_t>(next_));
    bufferOffset_ += std::exchange(next_, 0);
    buffer_.resize(kept + wanted);
    source_.readInto(bufferOffset_ + kept, std::span(buffer_).subspan(kept));
    return true;
}

std::optional<std::string_view> SourceCursor::line() {
    if (bytesLeft() == 0) return std::nullopt;
    const auto unread = [this] { return asText(buffer_).substr(next_); };
    size_t length = 0;
    do {
        const std::string_view text = unread();
        while (length < text.size() && text[length] != '\n' && text[length] != '\r') ++length;
        if (length > maxLineBytes) throw InputError(source_.name(), "it has a line of more than 16 MB");
        // The byte after the line's end is needed too, to tell CR from CRLF.
    } while (length + 1 >= unread().size() && readMore());

    std::string_view text = unread().substr(0, length);
    if (offset() == 0 && text.starts_with(utf8Mark)) text.remove_prefix(utf8Mark.size());
    const std::string_view end = unread().substr(length, 2);
    lineOffset_ = offset();
    lineIsUnterminated_ = end.empty();
    next_ += length + (end == "\r\n" ? 2 : end.empty() ? 0 : 1);
    ++lineNumber_;
    return text;
}

SourceCursor cursorAtLine(const ByteSource& source, uint64_t offset) {
    if (offset == 0) return SourceCursor(source);
    SourceCursor cursor(source, offset - 1);
    cursor.line();
    return cursor;
}

std::shared_ptr<const ByteSource> transcodedIfWide(std::shared_ptr<const ByteSource> source) {
    if (source->size() == 0) throw InputError(source->name(), "the file is empty");
    if (detectEncoding(source->read(0, std::min<uint64_t>(source->size(), 32))).unitBytes == 1) return source;
    if (source->size() > maxWideTextBytes) {
        throw InputError(source->name(), "it is over 1 GB of UTF-16 or UTF-32 text; save it as UTF-8");
    }
    const std::string text = decodeText(source->readAll());
    return openBuffer(source->name(), Bytes(text.begin(), text.end()));
}

}  // namespace geodrape::formats
