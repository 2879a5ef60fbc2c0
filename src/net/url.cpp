#include "net/url.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace geodrape::net {
namespace {

constexpr size_t none = std::string_view::npos;

struct UrlParts {
    /// With its "://".
    std::string_view scheme;
    std::string_view user;
    std::string_view server;
    std::string_view path;
    std::string_view query;
};

UrlParts partsOf(std::string_view url) {
    const auto takeUpTo = [&url](size_t end) {
        const std::string_view taken = url.substr(0, end);
        url.remove_prefix(taken.size());
        return taken;
    };
    UrlParts parts;
    if (const size_t mark = url.find("://"); mark != none) parts.scheme = takeUpTo(mark + 3);
    parts.server = takeUpTo(url.find_first_of("/?#"));
    if (const size_t at = parts.server.rfind('@'); at != none) {
        parts.user = parts.server.substr(0, at);
        parts.server.remove_prefix(at + 1);
    }
    parts.path = takeUpTo(url.find_first_of("?#"));
    if (url.starts_with('?')) parts.query = takeUpTo(url.find('#')).substr(1);
    return parts;
}

bool isHarmlessField(std::string_view name) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"bbox", "crs", "format", "height", "lang", "layer", "layers", "request", "service", "srs", "style", "styles",
         "tilematrixset", "time", "transparent", "version", "width"});
    return std::ranges::find(names, lowerCase(name)) != names.end();
}

/// Names are words and numbers; in a key, digits, capitals and small letters are jumbled.
bool looksRandom(std::string_view segment) {
    const auto isDigit = [](char letter) { return letter >= '0' && letter <= '9'; };
    const auto isSmall = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    const auto isCapital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
    int jumps = 0;
    for (size_t i = 1; i < segment.size(); ++i) {
        const char one = segment[i - 1];
        const char next = segment[i];
        jumps += isDigit(one)
                     ? isSmall(next) || isCapital(next)
                     : (isSmall(one) && isCapital(next)) || ((isSmall(one) || isCapital(one)) && isDigit(next));
    }
    return segment.size() >= 16 && jumps >= 5 && segment.find('{') == none;
}

/// In a cached body, followed by a secret's number from 1, or by 0 to mean this byte itself.
constexpr uint8_t markerByte = 1;

std::vector<std::string_view> secretsWorthHiding(std::string_view url) {
    std::vector<std::string_view> secrets = secretsOf(url);
    std::erase_if(secrets, [](std::string_view secret) { return secret.size() < 4; });
    secrets.resize(std::min<size_t>(secrets.size(), UINT8_MAX));
    return secrets;
}

}  // namespace

bool isUrl(std::string_view text) {
    const std::string start = lowerCase(text.substr(0, 8));
    return start.starts_with("http://") || start == "https://";
}

std::string serverOf(std::string_view url) {
    return lowerCase(partsOf(url).server);
}

std::string_view pathOf(std::string_view url) {
    return partsOf(url).path;
}

std::string resolveUrl(std::string_view base, std::string_view reference) {
    if (reference.substr(0, reference.find('?')).find("://") != none) return std::string(reference);
    const UrlParts parts = partsOf(base);
    if (reference.starts_with("//")) return fmt::format("{}{}", parts.scheme, reference.substr(2));
    const std::string_view root = base.substr(0, static_cast<size_t>(parts.path.data() - base.data()));
    if (reference.starts_with('/')) return fmt::format("{}{}", root, reference);
    return fmt::format("{}{}/{}", root, parts.path.substr(0, parts.path.rfind('/')), reference);
}

std::vector<std::string_view> secretsOf(std::string_view url) {
    const UrlParts parts = partsOf(url);
    std::vector<std::string_view> secrets{parts.user};
    std::vector<std::string_view> segments = split(parts.path, '/');
    const bool endsInFileName = segments.back().find('.') != none;
    if (endsInFileName) segments.pop_back();
    std::ranges::copy_if(segments, std::back_inserter(secrets), looksRandom);
    for (const std::string_view field : split(parts.query, '&')) {
        const size_t equals = field.find('=');
        const std::string_view value = equals == none ? field : field.substr(equals + 1);
        const bool isTemplateField = value.starts_with('{') && value.ends_with('}');
        if (!isTemplateField && !isHarmlessField(field.substr(0, equals))) secrets.push_back(value);
    }
    std::erase(secrets, std::string_view());
    return secrets;
}

std::string maskedUrl(std::string_view url) {
    std::string masked;
    size_t done = 0;
    for (const std::string_view secret : secretsOf(url)) {
        const auto start = static_cast<size_t>(secret.data() - url.data());
        masked.append(url.substr(done, start - done)).append("***");
        done = start + secret.size();
    }
    return masked.append(url.substr(done));
}

Bytes hideSecrets(Bytes body, std::string_view url) {
    const std::vector<std::string_view> secrets = secretsWorthHiding(url);
    if (secrets.empty()) return body;
    Bytes hidden;
    for (std::string_view rest = asText(body); !rest.empty();) {
        const auto secret = std::ranges::find_if(
            secrets, [&](std::string_view one) { return rest.front() == one.front() && rest.starts_with(one); });
        if (secret == secrets.end()) {
            hidden.push_back(static_cast<uint8_t>(rest.front()));
            if (hidden.back() == markerByte) hidden.push_back(0);
            rest.remove_prefix(1);
        } else {
            hidden.push_back(markerByte);
            hidden.push_back(static_cast<uint8_t>(secret - secrets.begin() + 1));
            rest.remove_prefix(secret->size());
        }
    }
    return hidden;
}

Bytes restoreSecrets(Bytes body, std::string_view url) {
    const std::vector<std::string_view> secrets = secretsWorthHiding(url);
    if (secrets.empty()) return body;
    Bytes restored;
    for (size_t at = 0; at < body.size(); ++at) {
        const uint8_t byte = body[at];
        const size_t number = byte == markerByte && ++at < body.size() ? body[at] : 0;
        if (number == 0 || number > secrets.size()) {
            restored.push_back(byte);
        } else {
            std::ranges::copy(asBytes(secrets[number - 1]), std::back_inserter(restored));
        }
    }
    return restored;
}

}  // namespace geodrape::net
