#include "models/file_kind.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/stl.hpp"
#include "formats/table/table_layout.hpp"
#include "formats/table/text_decoding.hpp"
#include "models/place/place_evidence.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

using namespace std::string_view_literals;

constexpr uint64_t startBytes = 8192;
constexpr std::string_view supportedFormats =
    "geodrape opens LAS, LAZ, COPC, PLY, XYZ, PTS, CSV, TXT, OBJ, STL, glTF and GLB";

constexpr std::pair<std::string_view, FileKind> kindsByExtension[] = {
    {"las", FileKind::Las},   {"laz", FileKind::Las},   {"ply", FileKind::PlyCloud}, {"xyz", FileKind::Table},
    {"pts", FileKind::Table}, {"csv", FileKind::Table}, {"tsv", FileKind::Table},    {"txt", FileKind::Table},
    {"asc", FileKind::Table}, {"obj", FileKind::Mesh},  {"stl", FileKind::Mesh},     {"gltf", FileKind::Mesh},
    {"glb", FileKind::Mesh}};

/// Signatures, in lower case, of unsupported files that people often try to open, each with its message.
constexpr std::pair<std::string_view, std::string_view> unsupportedSignatures[] = {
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

/// The first bytes of a file.
struct Start {
    Bytes bytes;
    /// Decoded, trimmed and in lower case.
    std::string text;

    explicit Start(const ByteSource& source)
        : bytes(source.read(0, std::min(source.size(), startBytes))),
          text(lowerCase(trimmed(formats::decodeText(bytes)))) {}

    /// A stray zero byte does not make a text binary.
    bool isText() const { return std::ranges::count(text, '\0') <= std::ssize(text) / 50; }
    bool has(std::string_view part) const { return text.find(part) != std::string::npos; }
};

/// Every line counts, since a table may have a point that is named V.
bool isObjText(std::string_view text) {
    constexpr std::array keywords{""sv,  "v"sv, "vt"sv, "vn"sv,     "f"sv,     "l"sv,
                                  "o"sv, "g"sv, "s"sv,  "mtllib"sv, "usemtl"sv};
    std::vector<std::string_view> lines = split(text, '\n');
    // The last may be cut short.
    if (lines.size() > 1) lines.pop_back();
    const auto firstWord = [](std::string_view line) {
        return trimmed(line).substr(0, trimmed(line).find_first_of(" \t#"));
    };
    return std::ranges::count(lines, "v"sv, firstWord) > 0 && std::ranges::all_of(lines, [&](std::string_view line) {
               return std::ranges::count(keywords, firstWord(line)) > 0;
           });
}

bool isStlOrGltf(const Start& start, uint64_t size) {
    if (formats::isWholeBinaryStl(start.bytes, size)) return true;
    if (start.text.starts_with("solid")) return start.has("facet normal");
    // A 3D Tiles tileset has an asset too.
    return start.text.starts_with('{') && start.has("\"asset\"") && !start.has("\"geometricerror\"");
}

void refuseUnsupported(const Start& start, const std::string& name) {
    const std::string raw = lowerCase(asText(start.bytes));
    for (const auto& [magic, cause] : unsupportedSignatures) {
        if (raw.starts_with(magic) || start.text.starts_with(magic)) throw InputError(name, cause);
    }
    // It would pass for a table, with its matrices read as points.
    if (extensionOf(name) == "ptx") throw InputError(name, "PTX is not supported; export it as PTS or LAZ");
}

std::string whyNot(std::optional<FileKind> named) {
    if (named == FileKind::Las) return "it is not a LAS or LAZ file: it does not start with LASF";
    if (named == FileKind::PlyCloud) return "it is not a PLY file: it does not start with a PLY header";
    if (named == FileKind::Table) return "it is not a table of points: it is not text";
    return fmt::format("its format is not known; {}", supportedFormats);
}

}  // namespace

FileKind identifyFile(const ByteSource& source) {
    if (source.size() == 0) throw InputError(source.name(), "the file is empty");
    const Start start(source);
    if (asText(start.bytes).starts_with("LASF")) return FileKind::Las;
    if (asText(start.bytes).starts_with("glTF")) return FileKind::Mesh;
    if (start.text.starts_with("ply") && start.has("format"))
        return formats::plyHasFaces(source) ? FileKind::Mesh : FileKind::PlyCloud;
    if (isStlOrGltf(start, source.size())) return FileKind::Mesh;
    if (isObjText(start.text)) return formats::objHasFaces(source) ? FileKind::Mesh : FileKind::ObjCloud;
    refuseUnsupported(start, source.name());

    const std::optional<FileKind> named = kindByExtension(source.name());
    if (named == FileKind::Mesh) return FileKind::Mesh;
    if (start.isText() && (named == FileKind::Table || formats::looksLikeTable(start.text))) return FileKind::Table;
    throw InputError(source.name(), whyNot(named));
}

std::string extensionOf(std::string_view file) {
    if (net::isUrl(file)) file = file.substr(0, file.find_first_of("?#"));
    const std::string extension = std::filesystem::path(file).extension();
    return lowerCase(extension.empty() ? "" : extension.substr(1));
}

std::optional<FileKind> kindByExtension(std::string_view file) {
    const auto* found =
        std::ranges::find(kindsByExtension, extensionOf(file), &std::pair<std::string_view, FileKind>::first);
    return found == std::end(kindsByExtension) ? std::nullopt : std::optional(found->second);
}

}  // namespace geodrape::models
