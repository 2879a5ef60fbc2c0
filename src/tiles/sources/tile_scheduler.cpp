#include "tiles/sources/tile_scheduler.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "net/network.hpp"

namespace geodrape::tiles {
namespace {

/// With neither content nor a fault, the source has no such tile.
struct DecodeOutcome {
    std::optional<TileDelivery> content;
    std::optional<net::Fault> fault;
};

DecodeOutcome tryToDecode(const TileDecoder<TileDelivery>& decoder, geo::TileId tile, Bytes bytes,
                          const std::stop_token& stop) {
    try {
        return {.content = decoder.decode(tile, bytes, stop)};
    } catch (const net::NotCached&) {
        return {};
    } catch (const net::NetworkError& error) {
        return {.fault = error.fault()};
    } catch (const std::exception& error) {
        // A second download may be better; a second read of a file is not.
        if (decoder.httpRequestFor) return {.fault = net::Fault{.cause = error.what(), .answered = true}};
        return {.fault = net::Fault{.cause = error.what(), .retryAt = net::Instant::max(), .persistent = true}};
    }
}

}  // namespace

TileScheduler::TileScheduler(TileDecoder<TileDelivery> decoder, const TileSourceContext& context, size_t backlog)
    : decoder_(std::move(decoder)),
      network_(context.network),
      jobs_(decoder_.blockingIo ? network_.blockingIoJobs() : context.jobs),
      wake_(context.wake),
      backlog_(backlog) {
    timer_.emplace([this] {
        Lock lock(mutex_);
        advance(lock);
    });
    if (!decoder_.httpRequestFor) return;
    downloader_.emplace(queue_, decoder_.httpRequestFor, [this](net::Request request, net::ReplyHandler handler) {
        return send(std::move(request), std::move(handler));
    });
}

void TileScheduler::setBacklog(size_t decodedTiles) {
    const Lock lock(mutex_);
    backlog_ = decodedTiles;
}

void TileScheduler::want(std::span<const geo::TileId> tiles) {
    Lock lock(mutex_);
    queue_.want(tiles);
    advance(lock);
}

std::optional<LoadedTile<TileDelivery>> TileScheduler::take() {
    Lock lock(mutex_);
    const std::optional<geo::TileId> tile = queue_.firstReady();
    if (!tile) return std::nullopt;
    TileRequest& request = queue_.at(*tile);
    LoadedTile<TileDelivery> loaded{*tile, std::move(request.content), request.renewed};
    if (request.stale) downloader_->revalidateLater(*tile);
    queue_.drop(*tile);
    advance(lock);
    return loaded;
}

TileSourceStatus TileScheduler::status() const {
    const Lock lock(mutex_);
    return status_;
}

void TileScheduler::close() {
    {
        const Lock lock(mutex_);
        stop_.request_stop();
        downloader_.reset();
        queue_ = {};
    }
    // The timer's callback takes the mutex, so its thread is joined without it.
    timer_.reset();
    wake_.disconnect();
}

void TileScheduler::advance(Lock& lock) {
    if (stop_.stop_requested()) return lock.unlock();
    const net::Instant now = std::chrono::steady_clock::now();
    std::vector<std::function<void()>> jobs = beginDecoding(now);
    if (downloader_) downloader_->startRequests(static_cast<size_t>(network_.usefulRequestsPerHost()), now);

    const net::Instant slowAt = downloader_ ? downloader_->slowAt() : net::Instant::max();
    const bool isServerSlow = now >= slowAt;
    timer_->set(std::min(queue_.nextRetry(now), isServerSlow ? net::Instant::max() : slowAt));
    TileSourceStatus current = computeStatus(isServerSlow);
    const bool hasChanged = queue_.takeAnyFinished() || current != status_;
    status_ = std::move(current);

    // Submitting under the lock keeps the pool from being used after close(). A pool with no threads would run the
    // jobs at once, and they take the lock, so those are run here after it is released.
    if (jobs_.threadCount() > 0) {
        for (std::function<void()>& job : jobs) jobs_.submit(std::move(job));
        jobs.clear();
    }
    lock.unlock();
    for (const std::function<void()>& job : jobs) job();
    if (hasChanged) wake_();
}

std::vector<std::function<void()>> TileScheduler::beginDecoding(net::Instant now) {
    std::vector<std::function<void()>> jobs;
    const size_t decoded = queue_.counts().decoded;
    for (const geo::TileId tile : queue_.tiles()) {
        if (decoded + jobsUnderWay_ >= backlog_) break;
        TileRequest& request = queue_.at(tile);
        if (downloader_ ? request.stage != TileRequest::Stage::Fetched : !request.isDue(now)) continue;
        ++jobsUnderWay_;
        const uint64_t serial = queue_.begin(request, TileRequest::Stage::Decoding);
        jobs.emplace_back([self = shared_from_this(), tile, serial] { self->runDecodeJob(tile, serial); });
    }
    return jobs;
}

void TileScheduler::runDecodeJob(geo::TileId tile, uint64_t serial) {
    Lock lock(mutex_);
    DecodeOutcome outcome;
    if (TileRequest* request = queue_.findAwaiting(tile, serial)) {
        Bytes bytes = std::move(request->bytes);
        lock.unlock();
        outcome = tryToDecode(decoder_, tile, std::move(bytes), stop_.get_token());
        lock.lock();
    }
    // The request may have been dropped while the lock was released.
    if (TileRequest* request = queue_.findAwaiting(tile, serial)) {
        if (!outcome.fault) {
            if (decoder_.blockingIo && request->fault) queue_.clearServerWideFaults();
            queue_.finish(*request, std::move(outcome.content));
        } else if (request->wanted) {
            request->cachePolicy = net::CachePolicy::Reload;
            request->fail(std::move(*outcome.fault), std::chrono::steady_clock::now());
        } else {
            queue_.drop(tile);
        }
    }
    --jobsUnderWay_;
    advance(lock);
}

net::RequestHandle TileScheduler::send(net::Request request, net::ReplyHandler handler) {
    return network_.fetch(std::move(request),
                          [weak = weak_from_this(), receive = std::move(handler)](net::Reply reply) {
                              const std::shared_ptr<TileScheduler> self = weak.lock();
                              if (!self) return;
                              Lock lock(self->mutex_);
                              if (self->stop_.stop_requested()) return;
                              receive(std::move(reply));
                              self->advance(lock);
                          });
}

TileSourceStatus TileScheduler::computeStatus(bool isServerSlow) const {
    TileSourceStatus current = queue_.status();
    const size_t revalidations = downloader_ ? downloader_->revalidationCount() : 0;
    current.active += revalidations;
    current.busy |= revalidations > 0;
    current.silent = isServerSlow;
    if (current.problem.empty() && isServerSlow) {
        current.problem = decoder_.name + ": " + downloader_->server() + " is slow to answer";
    } else if (!current.problem.empty() && !current.problem.starts_with(decoder_.name)) {
        current.problem = decoder_.name + ": " + current.problem;
    }
    return current;
}

}  // namespace geodrape::tiles
