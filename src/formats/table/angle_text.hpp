#pragma once

#include <optional>
#include <string_view>

namespace geodrape::formats {

/// Degrees from a field such as 52°22'12.3"N, S 33°54.2' or 4.5W, in UTF-8 or Windows-1252. South and west are
/// negative. Empty for any other text, and for what may be a point's name, such as 12N.
std::optional<double> parseAngle(std::string_view field);

}  // namespace geodrape::formats
