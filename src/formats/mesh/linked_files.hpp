#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"

namespace geodrape::formats {

/// Opens a file that a mesh refers to, such as a material library, texture or buffer. `name` is the reference as it is
/// written in the file `namedIn`. Returns null if there is no such file.
using OpenLinkedFile =
    std::function<std::shared_ptr<const ByteSource>(const std::string& namedIn, std::string_view name)>;

/// The OpenLinkedFile for local files. It tolerates backslashes, quotes, a different letter case, and names in
/// Windows-1252 in place of UTF-8. A name is always treated as relative: an absolute path or a URL is looked for by its
/// last components, beside `namedIn`.
std::shared_ptr<const ByteSource> openLocalLinkedFile(const std::string& namedIn, std::string_view name);

/// Adds one warning for any number of names, such as: The texture "a.png" is missing.
void warnOfMissing(std::string_view what, const std::vector<std::string>& names, std::vector<std::string>& warnings);

}  // namespace geodrape::formats
