#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace geodrape::test {

struct HttpRequest {
    /// The path and the query, as they were sent.
    std::string target;
    /// Keyed by lower-case name.
    std::map<std::string, std::string> headers;
    std::chrono::steady_clock::time_point time;

    std::string header(const std::string& name) const { return headers.contains(name) ? headers.at(name) : ""; }
};

struct HttpAnswer {
    int status = 200;
    std::string body;
    std::map<std::string, std::string> headers;
    /// Announces the whole body, but closes the connection after this many bytes.
    std::optional<size_t> cutAfter;
    /// Delays the response by this long, or until the server stops.
    std::chrono::milliseconds delay{0};
};

/// What a file server answers: the range that was asked for, or 304 where the ETag matches.
HttpAnswer serveFile(const HttpRequest& request, const std::string& content, const std::string& etag = "\"1\"");

/// A real HTTP server on 127.0.0.1, at a free port. Link `test_server` for it.
class LoopbackServer {
public:
    /// Called for one request at a time, on the server's threads.
    using Handler = std::function<HttpAnswer(const HttpRequest&)>;

    explicit LoopbackServer(Handler handler);
    ~LoopbackServer();
    LoopbackServer(const LoopbackServer&) = delete;
    LoopbackServer& operator=(const LoopbackServer&) = delete;

    void setHandler(Handler handler);
    /// "127.0.0.1:PORT".
    std::string host() const;
    std::string url(const std::string& target) const { return "http://" + host() + target; }
    /// All requests so far, in the order of their arrival.
    std::vector<HttpRequest> requests() const;
    void forgetRequests();

    /// Between stop() and start(), connections are refused, and the port stays reserved.
    void stop();
    void start();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::test
