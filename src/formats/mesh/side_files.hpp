#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"

namespace geodrape {

/// Opens the file that the file `namedIn` calls `name`. Null where there is none.
using OpenSideFile =
    std::function<std::shared_ptr<const ByteSource>(const std::string& namedIn, std::string_view name)>;

/// An OpenSideFile for the disk. It forgives backslashes, quotes, a code page and another letter case. A name is only
/// ever read as relative: an absolute path or a URL is looked for by its last parts, beside the file that names it.
std::shared_ptr<const ByteSource> openBeside(const std::string& namedIn, std::string_view name);

/// Adds one warning for any number of names, such as: The texture "a.png" is missing.
void warnOfMissing(std::string_view what, const std::vector<std::string>& names, std::vector<std::string>& warnings);

}  // namespace geodrape
