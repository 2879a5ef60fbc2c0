#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape::net {

/// Whether the text starts with http:// or https://, in any letter case.
bool isUrl(std::string_view text);
/// The host, and the port if one is given.
std::string serverOf(std::string_view url);
/// The part between the server and the query.
std::string_view pathOf(std::string_view url);
/// `reference` may be absolute, or relative to `base`.
std::string resolveUrl(std::string_view base, std::string_view reference);

/// The parts of a URL that may be API keys: the user and password, path segments that look random, and the value of
/// every query field that is not known to be harmless.
std::vector<std::string_view> secretsOf(std::string_view url);
/// The URL with asterisks in place of its secrets.
std::string maskedUrl(std::string_view url);

/// Replaces each of the URL's secrets in a body with a marker before caching, since a TileJSON, for example, repeats
/// the API key. restoreSecrets() undoes that.
Bytes hideSecrets(Bytes body, std::string_view url);
Bytes restoreSecrets(Bytes body, std::string_view url);

}  // namespace geodrape::net
