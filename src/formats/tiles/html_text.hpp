#pragma once

#include <string>
#include <string_view>

namespace geodrape::formats {

/// Converts a snippet of HTML to one line of plain text: tags removed, entities decoded and spaces collapsed.
std::string htmlToText(std::string_view html);

}  // namespace geodrape::formats
