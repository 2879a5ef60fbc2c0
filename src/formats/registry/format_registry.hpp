#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/registry/file_format.hpp"

namespace geodrape::formats {

/// Every format that geodrape opens, in the order in which they are sniffed and listed. See format_table.cpp.
std::span<const FileFormat> allFormats();

/// The extension of a path or URL, in lower case and with the dot. A URL's server and query are no part of it.
std::string extensionOf(std::string_view location);

/// The format that the extension of a path or URL stands for. If there is none, it returns an entry with no name,
/// kinds, reader or writer.
const FileFormat& formatByExtension(std::string_view location);

/// Whether any format uses the extension, even one that shares it. This is the file dialog's filter.
bool hasKnownExtension(std::string_view location);

/// The extensions, shared ones too, of the formats that may hold this kind of data. Each is listed once.
std::vector<std::string_view> extensionsFor(DataKind kind);

}  // namespace geodrape::formats
