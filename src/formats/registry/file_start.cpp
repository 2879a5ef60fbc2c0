#include "formats/registry/file_start.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t fileStartBytes = 8192;

}  // namespace

FileStart::FileStart(const ByteSource& source)
    : fileBytes(source.size()),
      bytes(source.read(0, std::min(fileBytes, fileStartBytes))),
      text(lowerCase(trimmed(decodeText(bytes)))) {}

bool FileStart::isText() const {
    return std::ranges::count(text, '\0') <= std::ssize(text) / 50;
}

}  // namespace geodrape::formats
