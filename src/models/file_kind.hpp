#pragma once

#include <optional>
#include <string>

#include "base/byte_source.hpp"

namespace geodrape::models {

/// Which reader opens a cloud or mesh file.
enum class FileKind { Las, PlyCloud, ObjCloud, Table, Mesh };

/// Detects the format by content first and by extension second. Throws InputError for an unsupported file, naming its
/// format where it can.
FileKind identifyFile(const ByteSource& source);

/// Lower case and without the dot. A URL's query is no part of it.
std::string extensionOf(std::string_view file);
/// The kind that an extension stands for; PLY counts as a cloud.
std::optional<FileKind> kindByExtension(std::string_view file);

}  // namespace geodrape::models
