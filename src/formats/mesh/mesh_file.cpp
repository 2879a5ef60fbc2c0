#include "formats/mesh/mesh_file.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "formats/mesh/gltf.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/stl.hpp"

namespace geodrape {

MeshData readMesh(const std::string& path, Progress& progress) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    if (file->size() == 0) throw InputError(path, "the file is empty");
    // A signature outranks the name.
    const Bytes start = file->read(0, std::min<uint64_t>(file->size(), 4));
    const std::string extension = asText(start) == "glTF" ? ".glb"
                                  : asText(start) == "ply\n" || asText(start) == "ply\r"
                                      ? ".ply"
                                      : lowerCase(std::filesystem::path(path).extension().string());
    if (extension == ".ply") return readPlyMesh(*file, openBeside, progress);
    if (extension == ".obj") return readObjMesh(*file, openBeside, progress);
    if (extension == ".stl") return readStl(*file, progress);
    if (extension == ".gltf" || extension == ".glb") return readGltf(*file, openBeside, progress);
    throw InputError(path, "it is not an OBJ, PLY, STL, glTF or GLB file");
}

}  // namespace geodrape
