#include "models/file_kind.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/table/table_layout.hpp"
#include "formats/table/text_decoding.hpp"
#include "models/place_evidence.hpp"
#include "net/url.hpp"

namespace geodrape {
namespace {

using namespace std::string_view_literals;

constexpr uint64_t startBytes = 8192;
constexpr std::string_view supported = "geodrape opens LAS, LAZ, COPC, PLY, XYZ, PTS, CSV, TXT, OBJ, STL, glTF and GLB";

constexpr std::pair<std::string_view, FileKind> extensions[] = {
    {"las", FileKind::Las},   {"laz", FileKind::Las},   {"ply", FileKind::PlyCloud}, {"xyz", FileKind::Table},
    {"pts", FileKind::Table}, {"csv", FileKind::Table}, {"tsv", FileKind::Table},    {"txt", FileKind::Table},
    {"asc", FileKind::Table}, {"obj", FileKind::Mesh},  {"stl", FileKind::Mesh},     {"gltf", FileKind::Mesh},
    {"glb", FileKind::Mesh}};

/// How files start that people mistake for ones that we read, in lower case.
constexpr std::pair<std::string_view, std::string_view> foreignStarts[] = {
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

bool isBinaryStl(ByteSpan start, uint64_t size) {
    constexpr size_t headerBytes = 84;
    constexpr uint64_t triangleBytes = 50;
    return start.size() > headerBytes &&
           size == headerBytes + triangleBytes * loadLittle<uint32_t>(&start[headerBytes - 4]);
}

bool isObjText(std::string_view text) {
    return text.starts_with("v ") || text.find("\nv ") != std::string_view::npos ||
           text.find("mtllib ") != std::string_view::npos;
}

bool isStlOrGltfText(std::string_view text) {
    const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
    if (text.starts_with("solid")) return has("facet normal");
    return text.starts_with('{') && has("\"asset\"") && !has("\"geometricerror\"");
}

}  // namespace

FileKind identifyFile(const ByteSource& source) {
    if (source.size() == 0) throw InputError(source.name(), "the file is empty");
    const Bytes start = source.read(0, std::min(source.size(), startBytes));
    if (asText(start).starts_with("LASF")) return FileKind::Las;
    if (asText(start).starts_with("glTF") || isBinaryStl(start, source.size())) return FileKind::Mesh;

    const std::string raw = lowerCase(asText(start));
    const std::string text = lowerCase(trimmed(decodeText(start)));
    if (text.starts_with("ply") && text.find("format") != std::string::npos)
        return plyHasFaces(source) ? FileKind::Mesh : FileKind::PlyCloud;
    for (const auto& [magic, cause] : foreignStarts) {
        if (raw.starts_with(magic) || text.starts_with(magic)) throw InputError(source.name(), cause);
    }
    if (extensionOf(source.name()) == "ptx")
        throw InputError(source.name(), "PTX is not supported; export it as PTS or LAZ");

    // A stray zero byte does not make a text binary.
    const bool isText = std::ranges::count(text, '\0') <= std::ssize(text) / 50;
    const std::optional<FileKind> named = kindByExtension(source.name());
    if (isText && isObjText(text)) return objHasFaces(source) ? FileKind::Mesh : FileKind::ObjCloud;
    if (named == FileKind::Mesh || (isText && isStlOrGltfText(text))) return FileKind::Mesh;
    if (isText && (named == FileKind::Table || looksLikeTable(text))) return FileKind::Table;
    if (named == FileKind::Las)
        throw InputError(source.name(), "it is not a LAS or LAZ file: it does not start with LASF");
    if (named == FileKind::PlyCloud)
        throw InputError(source.name(), "it is not a PLY file: it does not start with a PLY header");
    if (named == FileKind::Table) throw InputError(source.name(), "it is not a table of points: it is not text");
    throw InputError(source.name(), fmt::format("its format is not known; {}", supported));
}

std::string extensionOf(std::string_view file) {
    if (isUrl(file)) file = file.substr(0, file.find_first_of("?#"));
    const std::string extension = std::filesystem::path(file).extension();
    return lowerCase(extension.empty() ? "" : extension.substr(1));
}

std::optional<FileKind> kindByExtension(std::string_view file) {
    const auto* found = std::ranges::find(extensions, extensionOf(file), &std::pair<std::string_view, FileKind>::first);
    return found == std::end(extensions) ? std::nullopt : std::optional(found->second);
}

}  // namespace geodrape
