#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geodrape::inline base {

/// Changes ASCII letters only.
std::string lowerCase(std::string_view text);
std::string_view trimmed(std::string_view text);
/// Splits at each separator, and keeps empty fields.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Parses the whole text as one finite number, whatever the locale. Surrounding space and a leading plus are allowed.
std::optional<double> parseNumber(std::string_view text);
/// Makes text safe to show as one line of UTF-8: control characters become spaces, and invalid bytes question marks.
std::string printable(std::string_view text);

}  // namespace geodrape::inline base
