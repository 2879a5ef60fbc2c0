#pragma once

#include "base/byte_source.hpp"
#include "formats/registry/file_format.hpp"

namespace geodrape::formats {

/// The format of a cloud or mesh file, and which of the two the file is.
struct ModelFormat {
    /// An entry of the registry; never null.
    const FileFormat* format = nullptr;
    bool isMesh = false;
};

/// Detects the format by content first and by extension second. Throws InputError for a file that is neither a cloud
/// nor a mesh, naming its format where it can.
ModelFormat detectModelFormat(const ByteSource& source);

/// Like detectModelFormat(), for a file that is to be read as a mesh, so only mesh formats are considered. Throws
/// InputError.
const FileFormat& detectMeshFormat(const ByteSource& source);

/// Whether the file's content shows a map or elevation format, whatever its extension. Throws InputError.
bool hasMapOrElevationContent(const ByteSource& source);

}  // namespace geodrape::formats
