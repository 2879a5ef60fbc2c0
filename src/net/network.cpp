#include "net/network.hpp"

#include <algorithm>

#include "net/client.hpp"
#include "net/remote_file.hpp"
#include "net/url.hpp"

namespace geodrape::net {
namespace {

constexpr int mostConnectionsPerHost = 32;
constexpr unsigned blockingIoThreads = 8;

/// A pool for blocking I/O whose threads start when it is first used.
class LazyIoPool {
public:
    JobPool& get() {
        std::call_once(made_, [this] { pool_.emplace(blockingIoThreads); });
        return *pool_;
    }

private:
    std::once_flag made_;
    std::optional<JobPool> pool_;
};

}  // namespace

struct Network::State {
    std::shared_ptr<Client> client;
    std::once_flag measured;
    LazyIoPool blockingIoJobs;
    LazyIoPool remoteChunkJobs;
};

Network::Network(NetworkOptions options) : state_(std::make_unique<State>()) {
    const int connections = options.connectionsPerHost;
    state_->client = std::make_shared<Client>(std::move(options));
    setConnectionsPerHost(connections);
}

Network::~Network() {
    shutDown();
}

void Network::setConnectionsPerHost(int connections) {
    state_->client->adjust([connections](NetworkOptions& options) {
        options.connectionsPerHost = std::clamp(connections, 1, mostConnectionsPerHost);
    });
}

void Network::setDiskCacheBytes(uint64_t bytes) {
    state_->client->adjust([bytes](NetworkOptions& options) { options.diskCacheBytes = bytes; });
}

void Network::clearDiskCache() {
    state_->client->post([](Dispatcher& dispatcher) { dispatcher.cache().clear(); });
}

NetworkStats Network::stats() const {
    std::call_once(state_->measured,
                   [this] { state_->client->post([](Dispatcher& dispatcher) { dispatcher.cache().measure(); }); });
    return state_->client->stats();
}

std::vector<std::string> Network::takeNotices() {
    return state_->client->takeNotices();
}

std::shared_ptr<const ByteSource> Network::openUrl(const std::string& url) {
    return openRemoteFile(state_->client, url);
}

RequestHandle Network::fetch(Request request, ReplyHandler handler) {
    return state_->client->fetch(std::move(request), std::move(handler));
}

Reply Network::fetchNow(const Request& request) {
    return state_->client->fetchNow(request);
}

int Network::usefulRequestsPerHost() const {
    return options().connectionsPerHost * streamsPerConnection;
}

void Network::unblock(std::string_view url) {
    state_->client->post([server = serverOf(url)](Dispatcher& dispatcher) { dispatcher.unblock(server); });
}

JobPool& Network::blockingIoJobs() {
    return state_->blockingIoJobs.get();
}

JobPool& Network::remoteChunkJobs() {
    return state_->remoteChunkJobs.get();
}

NetworkOptions Network::options() const {
    return state_->client->options();
}

void Network::shutDown() {
    state_->client->shutDown();
}

}  // namespace geodrape::net
