#pragma once

#include <string>

#include "formats/registry/file_start.hpp"

namespace geodrape::formats {

/// Throws InputError, with advice, for the files that people often mistake for a cloud or mesh that geodrape opens.
void refuseUnsupportedFormat(const FileStart& start, const std::string& name);

}  // namespace geodrape::formats
