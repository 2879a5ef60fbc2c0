#include "formats/mesh/mesh_file.hpp"

#include <memory>

#include "formats/mesh/linked_files.hpp"
#include "formats/registry/format_detection.hpp"

namespace geodrape::formats {

MeshData readMesh(const std::string& path, Progress& progress) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    return detectMeshFormat(*file).readMesh(*file, openLocalLinkedFile, progress);
}

}  // namespace geodrape::formats
