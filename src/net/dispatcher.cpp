#include "net/dispatcher.hpp"

#include <algorithm>
#include <chrono>

#include "net/url.hpp"

namespace geodrape::net {
namespace {

constexpr std::chrono::milliseconds idleBeforeFlush{200};

Reply toReply(CacheEntry entry) {
    Reply reply{.outcome = entry.body.empty() ? Reply::Outcome::Absent : Reply::Outcome::Found};
    reply.fileSize = entry.fileSize;
    reply.fileVersion = fileVersionOf(entry);
    reply.body = std::move(entry.body);
    return reply;
}

}  // namespace

Dispatcher::Dispatcher(const NetworkOptions& options, DiskCache::Notify notify)
    : offline_(options.offline),
      connectionsPerHost_(options.connectionsPerHost),
      cache_(options.cacheDir, options.diskCacheBytes, std::move(notify)) {}

void Dispatcher::add(uint64_t id, Request request, ReplyHandler handler) {
    const CacheKey key = cacheKeyOf(request);
    if (request.cachePolicy == CachePolicy::Reload) cache_.forget(key);
    std::optional<CacheEntry> entry =
        request.cachePolicy == CachePolicy::Reload ? std::nullopt : findInCache(request, key);
    const bool mayAsk = !offline_ && request.cachePolicy != CachePolicy::CacheOnly;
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
    pendingRequests_.push_back({id, std::move(request), std::move(handler), key, std::move(entry), &host});
}

void Dispatcher::cancel(uint64_t id) {
    const auto pending = std::ranges::find(pendingRequests_, id, &PendingRequest::id);
    if (pending == pendingRequests_.end()) return;
    if (pending->sentAt) {
        transfers_->abort(id);
        --pending->host->running;
    }
    pendingRequests_.erase(pending);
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
            const auto pending = std::ranges::find(pendingRequests_, id, &PendingRequest::id);
            --pending->host->running;
            pending->handler(finishTransfer(*pending, std::move(response)));
            pendingRequests_.erase(pending);
        }
    }
    startWaiting();
}

void Dispatcher::wait(const PollableEvent& wakeUp) {
    if (!pendingRequests_.empty()) return transfers_->wait(wakeUp);
    if (wakeUp.waitFor(idleBeforeFlush)) return;
    cache_.flush();
    wakeUp.wait();
}

bool Dispatcher::hasRoom(const Host& host) const {
    if (host.health.isProbing()) return host.running == 0;
    return host.running < connectionsPerHost_ * (host.multiplexed ? streamsPerConnection : 1);
}

void Dispatcher::startWaiting() {
    const Instant now = std::chrono::steady_clock::now();
    for (auto pending = pendingRequests_.begin(); pending != pendingRequests_.end();) {
        if (std::optional<Fault> refusal = pending->sentAt ? std::nullopt : pending->host->health.refusal(now)) {
            pending->handler({.fault = std::move(*refusal)});
            pending = pendingRequests_.erase(pending);
            continue;
        }
        if (!pending->sentAt && hasRoom(*pending->host)) {
            if (!transfers_) transfers_.emplace();
            transfers_->setConnectionsPerHost(connectionsPerHost_);
            transfers_->start(pending->id, pending->request, pending->earlier ? &*pending->earlier : nullptr);
            pending->sentAt = now;
            ++pending->host->running;
        }
        ++pending;
    }
}

Reply Dispatcher::finishTransfer(PendingRequest& pending, Response response) {
    const Instant now = std::chrono::steady_clock::now();
    counts_.downloadedBytes += response.body.size();
    if (const std::optional<TransferError> error =
            findTransferError(pending.request, response, pending.earlier.has_value())) {
        return {.fault = pending.host->health.noteError(*error, *pending.sentAt, now)};
    }
    pending.host->health.noteSuccess(now);
    pending.host->multiplexed = response.multiplexed;
    ++(response.status == 304 ? counts_.revalidations : counts_.downloads);

    const bool storable = mayBeStored(response);
    CacheEntry entry = toCacheEntry(pending.request, std::move(response), pending.earlier, unixTimeMs());
    const bool unchanged =
        pending.earlier && pending.earlier->body == entry.body && pending.earlier->fileSize == entry.fileSize;
    const bool isRightVersion =
        pending.request.fileVersion.empty() || pending.request.fileVersion == fileVersionOf(entry);
    if (storable && isRightVersion) {
        storeInCache(pending, entry, unchanged);
    } else if (pending.earlier) {
        cache_.forget(pending.key);
    }
    Reply reply = toReply(std::move(entry));
    reply.unchanged = unchanged;
    return reply;
}

void Dispatcher::storeInCache(const PendingRequest& pending, CacheEntry entry, bool unchanged) {
    entry.body = hideSecrets(std::move(entry.body), pending.request.url);
    if (unchanged) {
        cache_.renew(pending.key, entry);
    } else {
        cache_.store(pending.key, entry);
    }
}

std::optional<CacheEntry> Dispatcher::findInCache(const Request& request, const CacheKey& key) {
    std::optional<CacheEntry> entry = cache_.find(key);
    if (entry) entry->body = restoreSecrets(std::move(entry->body), request.url);
    return entry;
}

}  // namespace geodrape::net
