#include "net/response.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cinttypes>
#include <cstdio>

#include "base/text.hpp"
#include "net/url.hpp"

namespace geodrape::net {
namespace {

constexpr Seconds day{86400};
constexpr Seconds longestLifetime = 365 * day;

/// The lifetime if no header gives one. OpenStreetMap asks for seven days; files are replaced more often than tiles.
Seconds assumedLifetime(const Request& request, const CacheEntry& entry) {
    if (request.range) return std::chrono::minutes(10);
    return entry.body.empty() ? day : 7 * day;
}

bool meansAbsent(int status) {
    return status == 204 || status == 400 || status == 404 || status == 410;
}

/// The value of a Cache-Control directive; empty for one that has none.
std::optional<std::string> directive(const Response& response, std::string_view name) {
    const std::string header = lowerCase(response.header("cache-control"));
    for (const std::string_view item : split(header, ',')) {
        const std::vector<std::string_view> sides = split(item, '=');
        if (sides.empty() || trimmed(sides.front()) != name) continue;
        std::string value(sides.size() > 1 ? sides[1] : "");
        std::erase(value, '"');
        return value;
    }
    return std::nullopt;
}

std::optional<double> parseDate(std::string_view text) {
    const time_t date = curl_getdate(std::string(text).c_str(), nullptr);
    return date < 0 ? std::nullopt : std::optional(static_cast<double>(date));
}

/// By the server's own clock, which may differ from ours.
Seconds timeUntil(std::string_view date, const Response& response, int64_t nowMs) {
    const double now = parseDate(response.header("date")).value_or(static_cast<double>(nowMs) / 1000);
    return Seconds(parseDate(date).value_or(now) - now);
}

Seconds retryAfter(const Response& response) {
    const std::string_view header = response.header("retry-after");
    const std::optional<double> number = parseNumber(header);
    return std::clamp(number ? Seconds(*number) : timeUntil(header, response, unixTimeMs()), Seconds(0), day);
}

struct ContentRange {
    ByteRange range;
    uint64_t fileSize;
};

std::optional<ContentRange> contentRange(const Response& response) {
    uint64_t first = 0;
    uint64_t last = 0;
    uint64_t size = 0;
    const std::string header = lowerCase(response.header("content-range"));
    const int fields =
        std::sscanf(header.c_str(), "bytes %18" SCNu64 "-%18" SCNu64 "/%18" SCNu64, &first, &last, &size);
    if (fields != 3 || first > last || last >= size) return std::nullopt;
    return ContentRange{{first, last - first + 1}, size};
}

bool holdsRange(const Response& response, const ByteRange& asked) {
    const std::optional<ContentRange> given = contentRange(response);
    return given && given->range.offset == asked.offset && given->range.length == response.body.size() &&
           given->range.length == std::min(asked.length, given->fileSize - asked.offset);
}

bool isWebPage(const Response& response) {
    const std::string start = lowerCase(trimmed(asText(response.body).substr(0, 256)));
    const bool saysSo = lowerCase(response.header("content-type")).starts_with("text/html");
    return start.starts_with("<!doctype html") || start.starts_with("<html") || (saysSo && start.starts_with('<'));
}

std::string_view findFlaw(const Request& request, const Response& response) {
    const bool isPart = response.status == 206;
    if (isPart && !(request.range && holdsRange(response, *request.range))) return "other bytes than were asked for";
    if (isPart && request.range->offset > 0) return "";
    if (isWebPage(response)) return "a web page instead of data; the network may want a login";
    return request.findFlaw != nullptr && !response.body.empty() ? request.findFlaw(response.body) : "";
}

std::optional<TransferError> findRefusal(const std::string& server, const Response& response) {
    const int status = response.status;
    if (const auto reason = response.headers.find("x-blocked"); reason != response.headers.end()) {
        return TransferError{TransferErrorKind::Blocked,
                             server + " has blocked this program (x-blocked), so it is asked no more"};
    }
    if (status == 401 || status == 403 || status == 418) {
        const char* hint = status == 418 ? "" : "; it may want another key";
        return TransferError{
            TransferErrorKind::Blocked,
            fmt::format("{} has blocked this program (HTTP {}), so it is asked no more{}", server, status, hint)};
    }
    if (status == 429 || (status >= 500 && response.headers.contains("retry-after"))) {
        return TransferError{TransferErrorKind::Overloaded,
                             fmt::format("{} asks for a pause (HTTP {})", server, status), retryAfter(response)};
    }
    if (status == 407 || status == 511) {
        return TransferError{TransferErrorKind::Unreachable,
                             fmt::format("{} cannot be reached: the network wants a login (HTTP {})", server, status)};
    }
    return std::nullopt;
}

}  // namespace

std::string_view Response::header(std::string_view name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::string_view("") : found->second;
}

std::optional<TransferError> findTransferError(const Request& request, const Response& response, bool wasConditional) {
    const std::string server = serverOf(request.url);
    if (std::optional<TransferError> refusal = findRefusal(server, response)) return refusal;
    if (response.error) return response.error;
    const int status = response.status;
    if (meansAbsent(status) || (status == 304 && wasConditional) || (status == 416 && request.range)) {
        return std::nullopt;
    }
    if (status != 200 && status != 203 && status != 206) {
        return TransferError{TransferErrorKind::BadReply, fmt::format("{} answered with HTTP {}", server, status)};
    }
    const std::string_view flaw = findFlaw(request, response);
    if (flaw.empty()) return std::nullopt;
    return TransferError{TransferErrorKind::BadReply, fmt::format("{} sent {}", server, flaw)};
}

bool mayBeStored(const Response& response) {
    return !directive(response, "no-store");
}

std::optional<Seconds> statedLifetime(const Response& response, int64_t nowMs) {
    Seconds lifetime;
    if (directive(response, "no-cache")) {
        lifetime = Seconds(0);
    } else if (const std::optional<std::string> maxAge = directive(response, "max-age")) {
        lifetime = Seconds(parseNumber(*maxAge).value_or(0));
    } else if (response.headers.contains("expires")) {
        lifetime = timeUntil(response.header("expires"), response, nowMs);
    } else {
        return std::nullopt;
    }
    const Seconds age(std::max(parseNumber(response.header("age")).value_or(0), 0.0));
    return std::clamp(lifetime - age, Seconds(0), longestLifetime);
}

CacheEntry toCacheEntry(const Request& request, Response response, const std::optional<CacheEntry>& earlier,
                        int64_t nowMs) {
    const auto toMs = [](Seconds time) { return static_cast<int64_t>(time.count() * 1000); };
    CacheEntry entry;
    if (response.status == 304) {
        entry = earlier.value();
    } else {
        if (response.status < 300) entry.body = std::move(response.body);
        entry.fileSize = response.status == 206 ? contentRange(response).value().fileSize : entry.body.size();
        entry.lifetimeMs = toMs(assumedLifetime(request, entry));
        entry.etag = response.header("etag");
        entry.lastModified = response.header("last-modified");
    }
    if (const std::optional<Seconds> lifetime = statedLifetime(response, nowMs)) entry.lifetimeMs = toMs(*lifetime);
    entry.checkedAtMs = nowMs;
    return entry;
}

std::string fileVersionOf(const CacheEntry& entry) {
    return fmt::format("{} {}", entry.fileSize, entry.etag.empty() ? entry.lastModified : entry.etag);
}

}  // namespace geodrape::net
