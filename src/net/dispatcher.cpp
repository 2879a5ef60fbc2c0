#include "net/dispatcher.hpp"

#include <poll.h>

#include <algorithm>

#include "net/url.hpp"

namespace geodrape {
namespace {

constexpr int restBeforeFlushMs = 200;

Reply toReply(CacheEntry entry) {
    Reply reply{.outcome = entry.body.empty() ? Reply::Outcome::Absent : Reply::Outcome::Found};
    reply.fileSize = entry.fileSize;
    reply.fileVersion = fileVersionOf(entry);
    reply.body = std::move(entry.body);
    return reply;
}

bool waitForInput(int descriptor, int timeoutMs) {
    pollfd watched{descriptor, POLLIN, 0};
    return poll(&watched, 1, timeoutMs) != 0;
}

}  // namespace

Dispatcher::Dispatcher(const NetworkOptions& options, DiskCache::Notify notify)
    : offline_(options.offline),
      connectionsPerHost_(options.connectionsPerHost),
      cache_(options.cacheDir, options.diskCacheBytes, std::move(notify)) {}

void Dispatcher::add(uint64_t id, Request request, ReplyHandler handler) {
    const CacheKey key = cacheKeyOf(request);
    if (request.reach == Reach::Afresh) cache_.forget(key);
    std::optional<CacheEntry> entry = request.reach == Reach::Afresh ? std::nullopt : recall(request, key);
    const bool mayAsk = !offline_ && request.reach != Reach::Cache;
    if (entry) {
        // Bytes of a named version of a file cannot go stale.
        const bool isPinned = !request.fileVersion.empty() && !(entry->etag.empty() && entry->lastModified.empty());
        const bool serves = offline_ || isPinned || entry->isFresh(unixTimeMs());
        if (serves || !mayAsk) {
            ++counts_.diskHits;
            Reply reply = toReply(std::move(*entry));
            reply.stale = !serves;
            return handler(std::move(reply));
        }
    }
    if (!mayAsk) return handler({.outcome = Reply::Outcome::Uncached});
    Host& host = hosts_[serverOf(request.url)];
    tasks_.push_back({id, std::move(request), std::move(handler), key, std::move(entry), &host});
}

void Dispatcher::cancel(uint64_t id) {
    const auto task = std::ranges::find(tasks_, id, &Task::id);
    if (task == tasks_.end()) return;
    if (task->sentAt) {
        transfers_->abort(id);
        --task->host->running;
    }
    tasks_.erase(task);
}

void Dispatcher::unblock(const std::string& server) {
    hosts_[server].health.unblock();
}

NetworkStats Dispatcher::stats() const {
    NetworkStats stats = counts_;
    stats.diskBytes = cache_.usedBytes();
    stats.diskEvictions = cache_.evictions();
    for (const auto& [name, host] : hosts_) stats.transfersUnderWay += static_cast<size_t>(host.running);
    return stats;
}

void Dispatcher::advance() {
    if (transfers_) {
        for (auto& [id, response] : transfers_->advance()) {
            const auto task = std::ranges::find(tasks_, id, &Task::id);
            --task->host->running;
            task->handler(conclude(*task, std::move(response)));
            tasks_.erase(task);
        }
    }
    startWaiting();
}

void Dispatcher::wait(int descriptor) {
    if (!tasks_.empty()) return transfers_->wait(descriptor);
    if (waitForInput(descriptor, restBeforeFlushMs)) return;
    cache_.flush();
    waitForInput(descriptor, -1);
}

bool Dispatcher::hasRoom(const Host& host) const {
    if (host.health.isProbing()) return host.running == 0;
    return host.running < connectionsPerHost_ * (host.multiplexed ? streamsPerConnection : 1);
}

void Dispatcher::startWaiting() {
    const Instant now = std::chrono::steady_clock::now();
    for (auto task = tasks_.begin(); task != tasks_.end();) {
        if (std::optional<Fault> refusal = task->sentAt ? std::nullopt : task->host->health.refusal(now)) {
            task->handler({.fault = std::move(*refusal)});
            task = tasks_.erase(task);
            continue;
        }
        if (!task->sentAt && hasRoom(*task->host)) {
            if (!transfers_) transfers_.emplace();
            transfers_->setConnectionsPerHost(connectionsPerHost_);
            transfers_->start(task->id, task->request, task->earlier ? &*task->earlier : nullptr);
            task->sentAt = now;
            ++task->host->running;
        }
        ++task;
    }
}

Reply Dispatcher::conclude(Task& task, Response response) {
    const Instant now = std::chrono::steady_clock::now();
    counts_.downloadedBytes += response.body.size();
    if (const std::optional<Mishap> mishap = findMishap(task.request, response, task.earlier.has_value())) {
        return {.fault = task.host->health.noteMishap(*mishap, *task.sentAt, now)};
    }
    task.host->health.noteSuccess(now);
    task.host->multiplexed = response.multiplexed;
    ++(response.status == 304 ? counts_.revalidations : counts_.downloads);

    const bool storable = mayBeStored(response);
    CacheEntry entry = toCacheEntry(task.request, std::move(response), task.earlier, unixTimeMs());
    const bool unchanged = task.earlier && task.earlier->body == entry.body && task.earlier->fileSize == entry.fileSize;
    const bool isRightVersion = task.request.fileVersion.empty() || task.request.fileVersion == fileVersionOf(entry);
    if (storable && isRightVersion) {
        remember(task, entry, unchanged);
    } else if (task.earlier) {
        cache_.forget(task.key);
    }
    Reply reply = toReply(std::move(entry));
    reply.unchanged = unchanged;
    return reply;
}

void Dispatcher::remember(const Task& task, CacheEntry entry, bool unchanged) {
    entry.body = hideSecrets(std::move(entry.body), task.request.url);
    if (unchanged) {
        cache_.renew(task.key, entry);
    } else {
        cache_.store(task.key, entry);
    }
}

std::optional<CacheEntry> Dispatcher::recall(const Request& request, const CacheKey& key) {
    std::optional<CacheEntry> entry = cache_.find(key);
    if (entry) entry->body = restoreSecrets(std::move(entry->body), request.url);
    return entry;
}

}  // namespace geodrape
