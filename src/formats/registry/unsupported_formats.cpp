#include "formats/registry/unsupported_formats.hpp"

#include <string_view>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"

namespace geodrape::formats {

void refuseUnsupportedFormat(const FileStart& start, const std::string& name) {
    using namespace std::string_view_literals;
    // The signatures are in lower case.
    static constexpr std::pair<std::string_view, std::string_view> causesBySignature[] = {
        {"<!doctype html", "it is a web page, perhaps from a download that failed"},
        {"<html", "it is a web page, perhaps from a download that failed"},
        {"version https://git-lfs", "it is a Git LFS pointer, not the file itself"},
        {"pk\x03\x04", "it is a ZIP archive or a spreadsheet; unpack it, or save it as CSV"},
        {"\xD0\xCF\x11\xE0", "it is an old Office document; save it as CSV"},
        {"\x1F\x8B", "it is compressed with gzip; unpack it first"},
        {"7z\xBC\xAF", "it is a 7-Zip archive; unpack it first"},
        {"astm-e57", "E57 is not supported; export it as LAZ or PLY"},
        {"# .pcd", "PCD is not supported; export it as LAZ or PLY"},
        {"kaydara fbx", "FBX is not supported; export it as glTF or OBJ"},
        {"off\n", "OFF is not supported; export it as PLY or OBJ"},
        {"off\r", "OFF is not supported; export it as PLY or OBJ"},
        {"ncols", "it is a grid of heights, not a cloud or a mesh"},
        {"ii*\0"sv, "it is a TIFF picture, not a cloud or a mesh"},
        {"mm\0*"sv, "it is a TIFF picture, not a cloud or a mesh"},
        {"\x89png", "it is a PNG picture, not a cloud or a mesh"},
        {"\xFF\xD8\xFF", "it is a JPEG picture, not a cloud or a mesh"},
    };
    const std::string raw = lowerCase(asText(start.bytes));
    for (const auto& [signature, cause] : causesBySignature) {
        if (raw.starts_with(signature) || start.text.starts_with(signature)) throw InputError(name, cause);
    }
    // It would pass for a table, with its matrices read as points.
    if (extensionOf(name) == ".ptx") throw InputError(name, "PTX is not supported; export it as PTS or LAZ");
}

}  // namespace geodrape::formats
