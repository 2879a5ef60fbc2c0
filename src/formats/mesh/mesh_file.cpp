#include "formats/mesh/mesh_file.hpp"

#include <filesystem>
#include <memory>

#include "formats/mesh/linked_files.hpp"
#include "formats/registry/format_detection.hpp"

namespace geodrape::formats {

MeshData readMesh(const std::filesystem::path& path, Progress& progress) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    return detectMeshFormat(*file).readMesh(*file, openLocalLinkedFile, progress);
}

}  // namespace geodrape::formats
