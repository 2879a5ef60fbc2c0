#include "formats/mesh/mesh_file.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "formats/mesh/gltf.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/stl.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

enum class MeshFormat { Obj, Ply, Stl, Gltf };

constexpr uint64_t formatSniffBytes = 4096;

/// Detects the format by content, and falls back on the file's extension.
MeshFormat formatOf(const ByteSource& file) {
    const Bytes start = file.read(0, std::min(file.size(), formatSniffBytes));
    if (asText(start).starts_with("glTF")) return MeshFormat::Gltf;
    if (isWholeBinaryStl(start, file.size())) return MeshFormat::Stl;
    const std::string text = lowerCase(decodeText(start));
    const std::string_view firstWord = WordScanner(text).next();
    if (firstWord == "ply") return MeshFormat::Ply;
    if (firstWord == "solid") return MeshFormat::Stl;
    if (firstWord.starts_with('{')) return MeshFormat::Gltf;
    if (firstWord == "v" || text.find("\nv ") != std::string::npos) return MeshFormat::Obj;

    const std::string extension = lowerCase(std::filesystem::path(file.name()).extension().string());
    if (extension == ".ply") return MeshFormat::Ply;
    if (extension == ".stl") return MeshFormat::Stl;
    if (extension == ".gltf" || extension == ".glb") return MeshFormat::Gltf;
    if (extension == ".obj" || text.find("mtllib ") != std::string::npos) return MeshFormat::Obj;
    throw InputError(file.name(), "it is not an OBJ, PLY, STL, glTF or GLB file");
}

}  // namespace

MeshData readMesh(const std::string& path, Progress& progress) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    if (file->size() == 0) throw InputError(path, "the file is empty");
    const MeshFormat format = formatOf(*file);
    if (format == MeshFormat::Obj) return readObjMesh(*file, openLocalLinkedFile, progress);
    if (format == MeshFormat::Ply) return readPlyMesh(*file, openLocalLinkedFile, progress);
    if (format == MeshFormat::Stl) return readStl(*file, progress);
    return readGltf(*file, openLocalLinkedFile, progress);
}

}  // namespace geodrape::formats
