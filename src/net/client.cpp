#include "net/client.hpp"

#include "base/platform/process.hpp"
#include "base/platform/system_error.hpp"
#include "net/url.hpp"

namespace geodrape::net {

void Client::post(Task task) {
    const std::scoped_lock lock(mutex_);
    if (stopping_) return;
    if (!thread_.joinable()) {
        notifier_ = PollableEvent::create();
        if (!notifier_) throw InputError("the network cannot be started", lastSystemError());
        thread_ = std::thread([this] { run(); });
    }
    if (tasks_.empty()) notifier_.set();
    tasks_.push_back(std::move(task));
}

void Client::adjust(const std::function<void(NetworkOptions&)>& change) {
    std::unique_lock lock(mutex_);
    change(options_);
    if (!thread_.joinable()) return;
    lock.unlock();
    post([this](Dispatcher& dispatcher) {
        const NetworkOptions current = options();
        dispatcher.setConnectionsPerHost(current.connectionsPerHost);
        dispatcher.cache().setCapacity(current.diskCacheBytes);
    });
}

NetworkOptions Client::options() const {
    const std::scoped_lock lock(mutex_);
    return options_;
}

RequestHandle Client::fetch(Request request, ReplyHandler handler) {
    std::unique_lock lock(mutex_);
    const uint64_t id = ++lastId_;
    lock.unlock();
    post([id, request = std::move(request), handler = std::move(handler)](Dispatcher& dispatcher) mutable {
        dispatcher.add(id, std::move(request), std::move(handler));
    });
    return RequestHandle([id, self = shared_from_this()] { self->post([id](Dispatcher& to) { to.cancel(id); }); });
}

Reply Client::fetchNow(const Request& request, const std::stop_token& stop) {
    for (int failures = 1;; ++failures) {
        Reply reply = awaitReply(request, stop);
        if (reply.outcome == Reply::Outcome::Uncached) throw NotCached(maskedUrl(request.url));
        if (reply.outcome != Reply::Outcome::Failed) return reply;

        Request lookUp = request;
        lookUp.cachePolicy = CachePolicy::CacheOnly;
        if (Reply stale = awaitReply(lookUp, stop); stale.outcome == Reply::Outcome::Found) return stale;
        if (reply.fault.persistent || failures == quickTries) {
            reply.fault.persistent = true;
            throw NetworkError(maskedUrl(request.url), std::move(reply.fault));
        }
        const Instant backedOff = std::chrono::steady_clock::now() + requestBackoff.jitteredDelayAfter(failures);
        sleepUntil(std::max(reply.fault.retryAt, backedOff), stop);
    }
}

Reply Client::awaitReply(const Request& request, const std::stop_token& stop) {
    if (stop.stop_requested()) throw Cancelled();
    const auto answer = std::make_shared<std::optional<Reply>>();
    const RequestHandle handle = fetch(request, [this, answer](Reply reply) {
        const std::scoped_lock lock(mutex_);
        *answer = std::move(reply);
        changed_.notify_all();
    });
    std::unique_lock lock(mutex_);
    if (!changed_.wait(lock, stop, [&] { return stopping_ || answer->has_value(); })) throw Cancelled();
    if (stopping_) throw InputError(maskedUrl(request.url), "the network has been shut down");
    return std::move(**answer);
}

void Client::sleepUntil(Instant time, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, stop, time, [this] { return stopping_; });
}

NetworkStats Client::stats() const {
    const std::scoped_lock lock(mutex_);
    return stats_;
}

std::vector<std::string> Client::takeNotices() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(notices_, {});
}

void Client::shutDown() {
    std::unique_lock lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
    std::thread thread = std::move(thread_);
    lock.unlock();
    if (!thread.joinable()) return;
    notifier_.set();
    thread.join();
}

void Client::run() {
    blockWriteSignalsInThread();
    Dispatcher dispatcher(options(), [this](std::string notice) {
        const std::scoped_lock lock(mutex_);
        notices_.push_back(std::move(notice));
    });
    while (true) {
        const auto [tasks, isLastRound] = takeTasks();
        for (const Task& task : tasks) task(dispatcher);
        if (isLastRound) break;
        dispatcher.advance();
        {
            const std::scoped_lock lock(mutex_);
            stats_ = dispatcher.stats();
        }
        dispatcher.wait(notifier_);
    }
    dispatcher.cache().flush();
}

std::pair<std::vector<Client::Task>, bool> Client::takeTasks() {
    const std::scoped_lock lock(mutex_);
    notifier_.reset();
    return {std::exchange(tasks_, {}), stopping_};
}

}  // namespace geodrape::net
