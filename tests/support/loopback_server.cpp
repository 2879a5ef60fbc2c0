#include "support/loopback_server.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <csignal>

#include "base/platform/file_handle.hpp"
#include "base/platform/system_error.hpp"
#include "base/text.hpp"

namespace geodrape::test {
namespace {

constexpr const char* address = "127.0.0.1";
constexpr size_t threads = 24;

void sharePort(int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEPORT, &yes, sizeof yes);
}

/// Binds a free port without listening at it.
int reservePort(const FileHandle& socket) {
    sharePort(socket.descriptor());
    sockaddr_in place{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof place;
    auto* generic = reinterpret_cast<sockaddr*>(&place);
    if (bind(socket.descriptor(), generic, size) != 0 || getsockname(socket.descriptor(), generic, &size) != 0) {
        throw std::runtime_error("no port is free: " + lastSystemError());
    }
    return ntohs(place.sin_port);
}

class Server : public httplib::Server {
public:
    /// The library's queue holds five connections, and the sixth would wait for a second.
    void lengthenQueue() { ::listen(svr_sock_, SOMAXCONN); }
};

void send(HttpAnswer answer, httplib::Response& response) {
    const auto type = answer.headers.extract("Content-Type");
    const std::string contentType = type ? type.mapped() : "application/octet-stream";
    response.status = answer.status;
    response.headers.insert(answer.headers.begin(), answer.headers.end());
    if (!answer.cutAfter) return response.set_content(answer.body, contentType);
    response.set_content_provider(answer.body.size(), contentType, [answer](size_t, size_t, httplib::DataSink& sink) {
        sink.write(answer.body.data(), *answer.cutAfter);
        return false;
    });
}

}  // namespace

HttpAnswer serveFile(const HttpRequest& request, const std::string& content, const std::string& etag) {
    if (request.header("if-none-match") == etag) return {.status = 304, .headers = {{"ETag", etag}}};
    size_t first = 0;
    size_t last = 0;
    if (std::sscanf(request.header("range").c_str(), "bytes=%zu-%zu", &first, &last) != 2) {
        return {200, content, {{"ETag", etag}}};
    }
    if (first >= content.size()) return {416};
    last = std::min(last, content.size() - 1);
    const std::string range = fmt::format("bytes {}-{}/{}", first, last, content.size());
    return {206, content.substr(first, last - first + 1), {{"ETag", etag}, {"Content-Range", range}}};
}

struct LoopbackServer::State {
    FileHandle reservation{socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    int port = reservePort(reservation);
    std::unique_ptr<Server> server;
    std::thread listener;

    std::mutex mutex;
    std::condition_variable stopped;
    bool isStopping = false;
    Handler handler;
    std::vector<HttpRequest> requests;

    HttpAnswer answer(const httplib::Request& raw) {
        // Left there, the library would cut every body to the range by itself.
        const_cast<httplib::Request&>(raw).ranges.clear();
        std::unique_lock lock(mutex);
        HttpRequest& request = requests.emplace_back(raw.target);
        request.time = std::chrono::steady_clock::now();
        for (const auto& [name, value] : raw.headers) request.headers[lowerCase(name)] = value;
        HttpAnswer made = handler(request);
        stopped.wait_for(lock, made.delay, [this] { return isStopping; });
        return made;
    }
};

LoopbackServer::LoopbackServer(Handler handler) : state_(std::make_unique<State>()) {
    std::signal(SIGPIPE, SIG_IGN);
    // A proxy of the machine must not come between a test and its server.
    [[maybe_unused]] static const int once = setenv("no_proxy", address, 1);
    setHandler(std::move(handler));
    start();
}

LoopbackServer::~LoopbackServer() {
    stop();
}

void LoopbackServer::setHandler(Handler handler) {
    const std::scoped_lock lock(state_->mutex);
    state_->handler = std::move(handler);
}

std::string LoopbackServer::host() const {
    return fmt::format("{}:{}", address, state_->port);
}

std::vector<HttpRequest> LoopbackServer::requests() const {
    const std::scoped_lock lock(state_->mutex);
    return state_->requests;
}

void LoopbackServer::forgetRequests() {
    const std::scoped_lock lock(state_->mutex);
    state_->requests.clear();
}

void LoopbackServer::start() {
    state_->isStopping = false;
    state_->server = std::make_unique<Server>();
    Server& server = *state_->server;
    server.new_task_queue = [] { return new httplib::ThreadPool(threads); };
    // An idle connection would hold up stop() for seconds.
    server.set_keep_alive_max_count(1).set_tcp_nodelay(true).set_socket_options(sharePort);
    server.Get(".*", [this](const auto& request, auto& response) { send(state_->answer(request), response); });
    if (!server.bind_to_port(address, state_->port)) throw std::runtime_error("cannot listen at " + host());
    server.lengthenQueue();
    state_->listener = std::thread([&server] { server.listen_after_bind(); });
    while (!server.is_running()) std::this_thread::yield();
}

void LoopbackServer::stop() {
    if (!state_->server) return;
    {
        const std::scoped_lock lock(state_->mutex);
        state_->isStopping = true;
    }
    state_->stopped.notify_all();
    state_->server->stop();
    state_->listener.join();
    state_->server.reset();
}

}  // namespace geodrape::test
