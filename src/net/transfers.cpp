#include "net/transfers.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <system_error>

#include "base/text.hpp"
#include "base/version.hpp"
#include "net/url.hpp"

namespace geodrape::net {
namespace {

constexpr long connectTimeoutS = 10;
/// A transfer that stays below this rate for stallTimeS has stalled.
constexpr long stallBytesPerS = 30;
constexpr long stallTimeS = 20;
constexpr long maxRedirects = 5;
constexpr size_t maxHeaderBytes = size_t{256} << 10U;

/// Percent-encodes spaces and non-ASCII bytes, which people paste but libcurl refuses.
std::string escaped(std::string_view url) {
    const size_t pathStart = static_cast<size_t>(pathOf(url).data() - url.data());
    std::string result(url.substr(0, pathStart));
    for (const uint8_t byte : asBytes(url.substr(pathStart))) {
        if (byte > ' ' && byte < 0x7F) {
            result += static_cast<char>(byte);
        } else {
            result += fmt::format("%{:02X}", byte);
        }
    }
    return result;
}

}  // namespace

class Transfers::Transfer {
public:
    Transfer(CURLM* multi, const Request& request, const CacheEntry* earlier)
        : multi_(multi), server_(serverOf(request.url)), maxBytes_(request.maxBytes), isRange_(request.range) {
        if (!easy_) throw std::bad_alloc();
        set(CURLOPT_URL, escaped(request.url).c_str());
        setCommonOptions();
        // Waiting to share a connection pays only where HTTP/2 can be agreed on.
        set(CURLOPT_PIPEWAIT, lowerCase(request.url.substr(0, 6)) == "https:" ? 1L : 0L);
        if (const std::optional<ByteRange>& range = request.range) {
            set(CURLOPT_RANGE, fmt::format("{}-{}", range->offset, range->offset + range->length - 1).c_str());
        } else {
            set(CURLOPT_ACCEPT_ENCODING, "");
        }
        if (earlier != nullptr) {
            addHeader("If-None-Match", earlier->etag);
            addHeader("If-Modified-Since", earlier->lastModified);
            set(CURLOPT_HTTPHEADER, headers_.get());
        }
        set(CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(maxBytes_));
        set(CURLOPT_WRITEFUNCTION, receiveBody);
        set(CURLOPT_WRITEDATA, this);
        set(CURLOPT_HEADERFUNCTION, receiveHeader);
        set(CURLOPT_HEADERDATA, this);
        curl_multi_add_handle(multi_, easy_.get());
    }
    ~Transfer() { curl_multi_remove_handle(multi_, easy_.get()); }
    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;

    CURL* handle() const { return easy_.get(); }

    Response finish(CURLcode result) {
        response_.status = static_cast<int>(number(CURLINFO_RESPONSE_CODE));
        response_.multiplexed = number(CURLINFO_HTTP_VERSION) >= CURL_HTTP_VERSION_2_0;
        if (result != CURLE_OK) response_.error = explain(result);
        return std::move(response_);
    }

private:
    template <class Value>
    void set(CURLoption option, Value value) {
        curl_easy_setopt(easy_.get(), option, value);
    }

    long number(CURLINFO which) const {
        long value = 0;
        curl_easy_getinfo(easy_.get(), which, &value);
        return value;
    }

    /// Verifying TLS, and taking proxies from the environment, are libcurl's defaults.
    void setCommonOptions() {
        set(CURLOPT_USERAGENT, fmt::format("geodrape/{}", version()).c_str());
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
        set(CURLOPT_FOLLOWLOCATION, 1L);
        set(CURLOPT_MAXREDIRS, maxRedirects);
        set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_2TLS));
        set(CURLOPT_NOSIGNAL, 1L);
        // Otherwise dropping a transfer waits for its name lookup, which hangs on a dead network.
        set(CURLOPT_QUICK_EXIT, 1L);
        set(CURLOPT_CONNECTTIMEOUT, connectTimeoutS);
        set(CURLOPT_LOW_SPEED_LIMIT, stallBytesPerS);
        set(CURLOPT_LOW_SPEED_TIME, stallTimeS);
        for (const char* variable : {"SSL_CERT_FILE", "CURL_CA_BUNDLE"}) {
            const char* path = std::getenv(variable);
            if (path != nullptr && *path != 0) set(CURLOPT_CAINFO, path);
        }
    }

    void addHeader(std::string_view name, std::string_view value) {
        if (value.empty()) return;
        headers_.reset(curl_slist_append(headers_.release(), fmt::format("{}: {}", name, printable(value)).c_str()));
    }

    static size_t receiveBody(char* data, size_t /*one*/, size_t count, void* self) {
        Transfer& transfer = *static_cast<Transfer*>(self);
        Bytes& body = transfer.response_.body;
        transfer.tooLarge_ = count > transfer.maxBytes_ - body.size();
        if (transfer.tooLarge_) return 0;
        body.insert(body.end(), data, data + count);
        return count;
    }

    static size_t receiveHeader(char* data, size_t /*one*/, size_t count, void* self) {
        Transfer& transfer = *static_cast<Transfer*>(self);
        transfer.headerBytes_ += count;
        if (transfer.headerBytes_ > maxHeaderBytes) return 0;
        const std::string_view line(data, count);
        if (line.starts_with("HTTP/")) {
            // The headers so far were a redirect's or a proxy's.
            transfer.response_.headers.clear();
        } else if (const size_t colon = line.find(':'); colon != std::string_view::npos) {
            std::string& value = transfer.response_.headers[lowerCase(line.substr(0, colon))];
            value.append(value.empty() ? "" : ", ").append(trimmed(line.substr(colon + 1)));
        }
        return count;
    }

    /// libcurl's detailed messages are left out, since they can quote the URL and so a key.
    TransferError explain(CURLcode result) const {
        const auto error = [this](TransferErrorKind kind, std::string_view what) {
            return TransferError{kind, fmt::format("{} {}", server_, what)};
        };
        const auto unreachable = [&](std::string_view why) {
            return error(TransferErrorKind::Unreachable, fmt::format("cannot be reached: {}", why));
        };
        if (tooLarge_ || result == CURLE_FILESIZE_EXCEEDED) {
            const char* what = isRange_ ? "ignores range requests, and the file is larger" : "sent a reply larger";
            return error(TransferErrorKind::Permanent,
                         fmt::format("{} than the limit of {} MB", what, maxBytes_ >> 20U));
        }
        if (const long status = number(CURLINFO_HTTP_CONNECTCODE); status >= 300) {
            return unreachable(fmt::format("the proxy answered with HTTP {}", status));
        }
        switch (result) {
            case CURLE_COULDNT_RESOLVE_HOST: return unreachable("its name is not found");
            case CURLE_COULDNT_RESOLVE_PROXY: return unreachable("the proxy's name is not found");
            case CURLE_COULDNT_CONNECT: return unreachable(whyNoConnection());
            case CURLE_PEER_FAILED_VERIFICATION: return unreachable("its TLS certificate is not trusted");
            case CURLE_SSL_CONNECT_ERROR: return unreachable("the TLS handshake failed");
            case CURLE_SSL_CACERT_BADFILE: return unreachable("the file of trusted certificates cannot be read");
            case CURLE_OPERATION_TIMEDOUT: return error(TransferErrorKind::TimedOut, "does not answer");
            case CURLE_URL_MALFORMAT:
                return error(TransferErrorKind::Permanent, "cannot be asked: the URL is malformed");
            case CURLE_UNSUPPORTED_PROTOCOL:
                return error(TransferErrorKind::BadReply, "leads to something other than HTTP");
            case CURLE_TOO_MANY_REDIRECTS: return error(TransferErrorKind::BadReply, "redirects without end");
            case CURLE_PARTIAL_FILE: return error(TransferErrorKind::BadReply, "sent a reply that was cut off");
            default:
                return error(TransferErrorKind::BadReply, fmt::format("broke off: {}", curl_easy_strerror(result)));
        }
    }

    std::string whyNoConnection() const {
        const auto code = static_cast<int>(number(CURLINFO_OS_ERRNO));
        return code == 0 ? "no connection" : lowerCase(std::generic_category().message(code));
    }

    CURLM* multi_;
    std::string server_;
    size_t maxBytes_;
    bool isRange_;
    bool tooLarge_ = false;
    size_t headerBytes_ = 0;
    Response response_;
    std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers_{nullptr, curl_slist_free_all};
    std::unique_ptr<CURL, void (*)(CURL*)> easy_{curl_easy_init(), curl_easy_cleanup};
};

Transfers::Transfers() {
    static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
    multi_ = initialised == CURLE_OK ? curl_multi_init() : nullptr;
    if (multi_ == nullptr) throw std::bad_alloc();
    // The default follows the number of transfers, and so closes connections between two bursts.
    curl_multi_setopt(multi_, CURLMOPT_MAXCONNECTS, 32L);
}

Transfers::~Transfers() {
    running_.clear();
    curl_multi_cleanup(multi_);
}

void Transfers::setConnectionsPerHost(int connections) {
    curl_multi_setopt(multi_, CURLMOPT_MAX_HOST_CONNECTIONS, static_cast<long>(connections));
}

void Transfers::start(uint64_t id, const Request& request, const CacheEntry* earlier) {
    running_[id] = std::make_unique<Transfer>(multi_, request, earlier);
}

void Transfers::abort(uint64_t id) {
    running_.erase(id);
}

std::vector<std::pair<uint64_t, Response>> Transfers::advance() {
    int count = 0;
    curl_multi_perform(multi_, &count);
    std::vector<std::pair<uint64_t, Response>> ended;
    while (const CURLMsg* message = curl_multi_info_read(multi_, &count)) {
        const auto found =
            std::ranges::find(running_, message->easy_handle, [](const auto& entry) { return entry.second->handle(); });
        ended.emplace_back(found->first, found->second->finish(message->data.result));
        running_.erase(found);
    }
    return ended;
}

void Transfers::wait(const PollableEvent& wakeUp) {
    curl_waitfd extra{static_cast<curl_socket_t>(wakeUp.socket()), CURL_WAIT_POLLIN, 0};
    curl_multi_poll(multi_, &extra, 1, INT_MAX, nullptr);
}

}  // namespace geodrape::net
