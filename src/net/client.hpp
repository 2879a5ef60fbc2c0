#pragma once

#include <condition_variable>
#include <mutex>
#include <stop_token>
#include <thread>

#include "base/platform/pollable_event.hpp"
#include "net/dispatcher.hpp"

namespace geodrape::net {

/// Runs a Dispatcher on the network thread, and lets any thread post tasks to it.
/// Remote files and request handles share ownership of it, so they may outlive the Network.
class Client : public std::enable_shared_from_this<Client> {
public:
    using Task = std::function<void(Dispatcher&)>;

    explicit Client(NetworkOptions options) : options_(std::move(options)) {}
    ~Client() { shutDown(); }
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;

    /// Runs the task on the network thread, starting the thread if necessary.
    void post(Task task);
    /// Changes the options, and applies them to the dispatcher if it is running.
    void adjust(const std::function<void(NetworkOptions&)>& change);
    NetworkOptions options() const;

    RequestHandle fetch(Request request, ReplyHandler handler);
    /// See Network::fetchNow. Once `stop` is requested, it aborts the transfer and throws Cancelled.
    Reply fetchNow(const Request& request, const std::stop_token& stop = {});

    NetworkStats stats() const;
    std::vector<std::string> takeNotices();
    void shutDown();

private:
    void run();
    /// Returns the queued tasks, and whether the thread should stop after them.
    std::pair<std::vector<Task>, bool> takeTasks();
    Reply awaitReply(const Request& request, const std::stop_token& stop);
    void sleepUntil(Instant time, const std::stop_token& stop);

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    NetworkOptions options_;
    std::vector<Task> tasks_;
    uint64_t lastId_ = 0;
    bool stopping_ = false;
    NetworkStats stats_;
    std::vector<std::string> notices_;
    /// Wakes the network thread.
    PollableEvent notifier_;
    std::thread thread_;
};

}  // namespace geodrape::net
