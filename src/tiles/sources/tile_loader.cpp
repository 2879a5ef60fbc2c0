#include "tiles/sources/tile_loader.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <unordered_map>

#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/sources/tile_request.hpp"

namespace geodrape::tiles {
namespace {

using Stage = TileRequest::Stage;
using Lock = std::unique_lock<std::mutex>;

/// Once this many fetched tiles wait for a worker, no more are fetched.
constexpr size_t mostFetched = 8;
constexpr size_t mostRevalidations = 6;
constexpr size_t mostStaleRemembered = 512;
constexpr net::Seconds slowServerDelay{2.5};

net::Instant now() {
    return std::chrono::steady_clock::now();
}

struct Load {
    size_t lookingUp = 0;
    size_t downloading = 0;
    size_t fetched = 0;
    size_t decodedTiles = 0;
};

}  // namespace

/// Shared with jobs and replies, which may outlive the loader.
class TileLoader::Core : public std::enable_shared_from_this<Core> {
public:
    Core(TileDecoder decoder, const TileSourceContext& context, size_t backlog)
        : decoder_(std::move(decoder)),
          network_(context.network),
          jobs_(decoder_.blockingIo ? network_.blockingIoJobs() : context.jobs),
          wake_(context.wake),
          backlog_(backlog) {}

    bool retries() const { return decoder_.httpRequestFor || decoder_.blockingIo; }

    void setBacklog(size_t decodedTiles) {
        const Lock lock(mutex_);
        backlog_ = decodedTiles;
    }

    void want(std::span<const geo::TileId> tiles) {
        Lock lock(mutex_);
        for (auto& [tile, request] : requests_) request.wanted = false;
        order_.clear();
        for (const geo::TileId tile : tiles) {
            if (!std::exchange(requests_[tile].wanted, true)) order_.push_back(tile);
        }
        std::erase_if(requests_, [](const auto& entry) { return !entry.second.wanted && !entry.second.renewed; });
        for (const auto& [tile, request] : requests_) {
            if (!request.wanted) order_.push_back(tile);
        }
        advance(lock);
    }

    std::optional<LoadedTile> take() {
        Lock lock(mutex_);
        const auto ready =
            std::ranges::find(order_, Stage::Ready, [&](geo::TileId tile) { return requests_.at(tile).stage; });
        if (ready == order_.end()) return std::nullopt;
        TileRequest& request = requests_.at(*ready);
        LoadedTile loaded{*ready, std::move(request.content), request.renewed};
        if (request.stale) noteStale(loaded.tile);
        drop(loaded.tile);
        advance(lock);
        return loaded;
    }

    TileSourceStatus status() const {
        const Lock lock(mutex_);
        return status_;
    }

    void runTimer(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            Lock lock(mutex_);
            const net::Instant alarm = alarm_;
            const auto isSooner = [&] { return alarm_ < alarm; };
            if (alarm == net::Instant::max()) {
                alarmSet_.wait(lock, stop, isSooner);
            } else if (!alarmSet_.wait_until(lock, stop, alarm, isSooner)) {
                advance(lock);
            }
        }
    }

    void close() {
        const std::scoped_lock usingContext(contextMutex_);
        const Lock lock(mutex_);
        stop_.request_stop();
        order_.clear();
        requests_.clear();
        stale_.clear();
        revalidations_.clear();
    }

private:
    /// Starts as many requests and jobs as the limits allow, and releases the lock.
    void advance(Lock& lock) {
        if (stop_.stop_requested()) return lock.unlock();
        const net::Instant time = now();
        Load load = measureLoad();
        if (load.downloading == 0) lastHeard_ = time;
        std::vector<std::function<void()>> jobs = startJobs(load, time);
        if (decoder_.httpRequestFor) startRequests(load, time);
        setAlarm(load, time);
        TileSourceStatus status = computeStatus(time);
        const bool hasChanged = std::exchange(arrived_, false) || status != status_;
        status_ = std::move(status);
        lock.unlock();

        const std::scoped_lock usingContext(contextMutex_);
        if (stop_.stop_requested()) return;
        for (std::function<void()>& job : jobs) jobs_.submit(std::move(job));
        if (hasChanged && wake_) wake_();
    }

    Load measureLoad() const {
        Load load{.decodedTiles = jobsUnderWay_};
        for (const auto& [tile, request] : requests_) {
            load.lookingUp += request.isLookingUp();
            load.downloading += request.isDownloading();
            load.fetched += request.stage == Stage::Fetched;
            load.decodedTiles += request.content.has_value();
        }
        return load;
    }

    std::vector<std::function<void()>> startJobs(Load& load, net::Instant time) {
        std::vector<std::function<void()>> jobs;
        for (const geo::TileId tile : order_) {
            if (load.decodedTiles >= backlog_) break;
            TileRequest& request = requests_.at(tile);
            if (decoder_.httpRequestFor ? request.stage != Stage::Fetched : !request.isDue(time)) continue;
            load.fetched -= request.stage == Stage::Fetched;
            ++load.decodedTiles;
            ++jobsUnderWay_;
            request.stage = Stage::Decoding;
            request.serial = ++lastSerial_;
            jobs.emplace_back(
                [self = shared_from_this(), tile, serial = request.serial] { self->runDecodeJob(tile, serial); });
        }
        return jobs;
    }

    void startRequests(Load& load, net::Instant time) {
        const auto mostDownloads = static_cast<size_t>(network_.usefulRequestsPerHost());
        for (const geo::TileId tile : order_) {
            if (load.fetched >= mostFetched) break;
            TileRequest& request = requests_.at(tile);
            const bool isLookUp = request.cachePolicy == net::CachePolicy::CacheOnly;
            const bool hasRoom =
                isLookUp ? load.lookingUp + load.fetched < mostFetched : load.downloading < mostDownloads;
            if (!hasRoom || !request.isDue(time)) continue;
            ++(isLookUp ? load.lookingUp : load.downloading);
            request.stage = Stage::Fetching;
            request.serial = ++lastSerial_;
            request.handle = sendRequest(tile, request.cachePolicy, request.serial, &Core::receive);
        }
        // A tile that is missing comes before one that is only old.
        while (!stale_.empty() && load.downloading + revalidations_.size() < mostRevalidations) {
            revalidations_[stale_.front()] =
                sendRequest(stale_.front(), net::CachePolicy::CacheOrServer, 0, &Core::receiveRevalidation);
            stale_.pop_front();
        }
    }

    net::RequestHandle sendRequest(geo::TileId tile, net::CachePolicy cachePolicy, uint64_t serial,
                                   void (Core::*receiver)(geo::TileId, uint64_t, net::Reply&)) {
        net::Request request = decoder_.httpRequestFor(tile);
        request.cachePolicy = cachePolicy;
        if (cachePolicy != net::CachePolicy::CacheOnly) server_ = net::serverOf(request.url);
        return network_.fetch(std::move(request), [weak = weak_from_this(), tile, serial, receiver](net::Reply reply) {
            const std::shared_ptr<Core> self = weak.lock();
            if (!self) return;
            Lock lock(self->mutex_);
            (*self.*receiver)(tile, serial, reply);
            self->advance(lock);
        });
    }

    TileRequest* find(geo::TileId tile, uint64_t serial) {
        const auto found = requests_.find(tile);
        return found != requests_.end() && found->second.serial == serial ? &found->second : nullptr;
    }

    void receive(geo::TileId tile, uint64_t serial, net::Reply& reply) {
        TileRequest* request = find(tile, serial);
        if (request == nullptr) return;
        request->handle = {};
        if (request->cachePolicy != net::CachePolicy::CacheOnly) lastHeard_ = now();
        if (reply.outcome == net::Reply::Outcome::Failed) {
            request->fail(std::move(reply.fault), now());
        } else if (reply.outcome == net::Reply::Outcome::Uncached &&
                   request->cachePolicy == net::CachePolicy::CacheOnly) {
            request->stage = Stage::Waiting;
            request->cachePolicy = net::CachePolicy::CacheOrServer;
        } else {
            if (request->cachePolicy != net::CachePolicy::CacheOnly) noteServerIsBack();
            accept(*request, reply);
        }
    }

    void accept(TileRequest& request, net::Reply& reply) {
        request.stale = reply.stale;
        request.bytes = std::move(reply.body);
        request.stage = Stage::Fetched;
        if (reply.outcome == net::Reply::Outcome::Found) return;
        request.finish({});
        arrived_ = true;
    }

    /// A revalidation that fails changes nothing: the stale tile goes on serving.
    void receiveRevalidation(geo::TileId tile, uint64_t /*serial*/, net::Reply& reply) {
        if (revalidations_.erase(tile) == 0 || reply.outcome == net::Reply::Outcome::Failed || reply.unchanged) return;
        const auto [entry, isNew] = requests_.try_emplace(tile);
        if (isNew) order_.push_back(tile);
        entry->second = {.wanted = entry->second.wanted, .renewed = true};
        accept(entry->second, reply);
    }

    void noteStale(geo::TileId tile) {
        if (revalidations_.contains(tile) || std::ranges::find(stale_, tile) != stale_.end()) return;
        if (stale_.size() == mostStaleRemembered) stale_.pop_front();
        stale_.push_back(tile);
    }

    void noteServerIsBack() {
        for (auto& [tile, request] : requests_) {
            if (request.fault && request.fault->serverWide) request.fault.reset();
        }
    }

    void runDecodeJob(geo::TileId tile, uint64_t serial) {
        Lock lock(mutex_);
        if (TileRequest* request = find(tile, serial)) {
            Bytes bytes = std::move(request->bytes);
            lock.unlock();
            auto [content, fault] = tryToDecode(tile, std::move(bytes));
            lock.lock();
            if (find(tile, serial) != nullptr) conclude(tile, std::move(content), std::move(fault));
        }
        --jobsUnderWay_;
        advance(lock);
    }

    std::pair<std::any, std::optional<net::Fault>> tryToDecode(geo::TileId tile, Bytes bytes) const {
        try {
            return {decoder_.decode(tile, bytes, stop_.get_token()), std::nullopt};
        } catch (const net::NotCached&) {
            return {};
        } catch (const net::NetworkError& error) {
            return {std::any(), error.fault()};
        } catch (const std::exception& error) {
            // A second download may be better; a second read of a file is not.
            if (decoder_.httpRequestFor) return {std::any(), net::Fault{.cause = error.what(), .answered = true}};
            return {std::any(), net::Fault{.cause = error.what(), .retryAt = net::Instant::max(), .persistent = true}};
        }
    }

    void conclude(geo::TileId tile, std::any content, std::optional<net::Fault> fault) {
        TileRequest& request = requests_.at(tile);
        if (!fault) {
            if (decoder_.blockingIo && request.fault) noteServerIsBack();
            request.finish(std::move(content));
            arrived_ = true;
        } else if (request.wanted) {
            request.cachePolicy = net::CachePolicy::Reload;
            request.fail(std::move(*fault), now());
        } else {
            drop(tile);
        }
    }

    void drop(geo::TileId tile) {
        requests_.erase(tile);
        std::erase(order_, tile);
    }

    void setAlarm(const Load& load, net::Instant time) {
        net::Instant next = net::Instant::max();
        const auto consider = [&](net::Instant when) { next = when > time ? std::min(next, when) : next; };
        if (load.downloading > 0) consider(lastHeard_ + slowServerDelay);
        for (const auto& [tile, request] : requests_) {
            if (request.fault) consider(request.fault->retryAt);
        }
        if (next < std::exchange(alarm_, next)) alarmSet_.notify_one();
    }

    /// A tile that is given up counts as queued even while it is tried, so that probing never wakes the view.
    TileSourceStatus computeStatus(net::Instant time) const {
        TileSourceStatus status{.active = stale_.size() + revalidations_.size()};
        status.busy = status.active > 0;
        status.silent = time >= lastHeard_ + slowServerDelay;
        std::string_view cause;
        for (const geo::TileId tile : order_) {
            const TileRequest& request = requests_.at(tile);
            ++(request.stage == Stage::Waiting || request.isGivenUp() ? status.queued : status.active);
            status.busy |= !request.isGivenUp();
            const bool isWorthReporting = request.fault && (request.fault->serverWide || request.fault->persistent);
            if (cause.empty() && isWorthReporting) cause = request.fault->cause;
        }
        if (!cause.empty()) {
            status.problem =
                cause.starts_with(decoder_.name) ? std::string(cause) : decoder_.name + ": " + std::string(cause);
        } else if (status.silent) {
            status.problem = decoder_.name + ": " + server_ + " is slow to answer";
        }
        return status;
    }

    const TileDecoder decoder_;
    net::Network& network_;
    JobPool& jobs_;
    const Wake wake_;
    /// Held while the pool or the wake is used, so that neither is used after close().
    /// Recursive, since a pool without threads runs jobs inline.
    std::recursive_mutex contextMutex_;
    std::stop_source stop_;

    mutable std::mutex mutex_;
    std::unordered_map<geo::TileId, TileRequest> requests_;
    /// The keys of requests_, most urgent first.
    std::vector<geo::TileId> order_;
    /// Tiles that were delivered stale and are yet to be revalidated.
    std::deque<geo::TileId> stale_;
    std::unordered_map<geo::TileId, net::RequestHandle> revalidations_;
    size_t backlog_;
    size_t jobsUnderWay_ = 0;
    uint64_t lastSerial_ = 0;
    std::string server_;
    net::Instant lastHeard_;
    net::Instant alarm_ = net::Instant::max();
    std::condition_variable_any alarmSet_;
    bool arrived_ = false;
    TileSourceStatus status_;
};

TileLoader::TileLoader(TileDecoder decoder, const TileSourceContext& context, size_t backlog)
    : core_(std::make_shared<Core>(std::move(decoder), context, backlog)) {
    if (core_->retries()) timer_ = std::jthread([this](const std::stop_token& stop) { core_->runTimer(stop); });
}

TileLoader::~TileLoader() {
    timer_ = {};
    core_->close();
}

void TileLoader::setBacklog(size_t decodedTiles) {
    core_->setBacklog(decodedTiles);
}

void TileLoader::want(std::span<const geo::TileId> tiles) {
    core_->want(tiles);
}

std::optional<LoadedTile> TileLoader::take() {
    return core_->take();
}

TileSourceStatus TileLoader::status() const {
    return core_->status();
}

}  // namespace geodrape::tiles
