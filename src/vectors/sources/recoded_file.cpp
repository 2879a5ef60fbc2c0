#include "vectors/sources/recoded_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <utility>

#include "base/error.hpp"
#include "base/platform/text_conversion.hpp"
#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"
#include "vectors/sources/ogr_library.hpp"

namespace geodrape::vectors {
namespace {

constexpr uint64_t largestRecodedBytes = 512 << 20;

/// The encoding that an XML declaration names, in lower case. Empty if there is none, or every XML parser knows it.
std::string foreignEncodingOf(ByteSpan start) {
    const std::string_view text = asText(start).substr(0, 200);
    if (!text.starts_with("<?xml")) return {};
    const std::string_view declaration = text.substr(0, text.find('>'));
    const size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (open == std::string_view::npos) return {};
    const std::string_view rest = declaration.substr(open + 1);
    std::string name = lowerCase(rest.substr(0, rest.find_first_of("\"'/")));
    // Text that says it is UTF-16, and can be read as bytes, has been saved again as UTF-8.
    return name == "utf-8" || name == "us-ascii" || name == "iso-8859-1" ? "" : name == "utf-16" ? "utf-8" : name;
}

std::string toUtf8(Bytes bytes, const std::string& encoding, std::string_view subject) {
    const size_t size = bytes.size();
    std::optional<ConvertedText> text = convertToUtf8(std::move(bytes), encoding);
    if (!text) throw InputError(subject, fmt::format("its encoding, {}, is not known", printable(encoding)));
    if (text->bytesRead < size) {
        throw InputError(subject, fmt::format("byte {} is not in {}, the encoding that the file declares",
                                              text->bytesRead + 1, printable(encoding)));
    }
    return std::move(text->utf8);
}

}  // namespace

RecodedFile::RecodedFile(const ByteSource& file, const std::string& location)
    : path_(fmt::format("/vsimem/{}/{}", fmt::ptr(this), std::filesystem::path(location).filename().string())),
      unlink_(ogr().VSIUnlink) {
    Bytes bytes = file.readAll();
    const std::string encoding = foreignEncodingOf(bytes);
    text_ = encoding.empty() ? formats::decodeText(bytes) : toUtf8(std::move(bytes), encoding, file.name());
    if (text_.starts_with("<?xml")) text_.replace(0, text_.find('>'), "<?xml version=\"1.0\"?");
    ogr().VSIFCloseL(
        ogr().VSIFileFromMemBuffer(path_.c_str(), reinterpret_cast<GByte*>(text_.data()), text_.size(), 0));
}

RecodedFile::~RecodedFile() {
    unlink_(path_.c_str());
}

bool RecodedFile::isNeededFor(const ByteSource& file) {
    const Bytes head = file.read(0, std::min<uint64_t>(file.size(), 1024) & ~uint64_t{3});
    const formats::TextEncoding encoding = formats::detectEncoding(head);
    const std::string text = formats::decodeText(head);
    const bool isText = encoding.markBytes > 0 || trimmed(text).starts_with('{') || trimmed(text).starts_with('<');
    return file.size() <= largestRecodedBytes &&
           ((isText && encoding.unitBytes > 1) || !foreignEncodingOf(head).empty());
}

}  // namespace geodrape::vectors
