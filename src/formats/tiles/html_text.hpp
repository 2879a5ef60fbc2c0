#pragma once

#include <string>
#include <string_view>

namespace geodrape {

/// The words of a snippet of HTML as one line: no tags, entities spelled out, single spaces.
std::string htmlToText(std::string_view html);

}  // namespace geodrape
