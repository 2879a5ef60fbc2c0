#include "net/remote_file.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <stop_token>

#include "base/lru_cache.hpp"
#include "net/client.hpp"
#include "net/url.hpp"

namespace geodrape::net {
namespace {

/// The first request's size: enough for the header and first directory of COG, COPC and PMTiles.
constexpr uint64_t headBytes = 64 << 10;
/// Reads are widened to multiples of this, so that a run of small ones makes one request.
constexpr uint64_t grainBytes = 8 << 10;
constexpr uint64_t largestPieceBytes = 4 << 20;
constexpr uint64_t recentBytes = 512 << 10;
/// The largest file that is downloaded whole from a server that ignores range requests.
constexpr size_t largestWholeFileBytes = size_t{32} << 20U;

Request rangeRequest(const std::string& url, ByteRange range) {
    return {.url = url, .range = range, .maxBytes = largestWholeFileBytes};
}

class RemoteFile final : public ByteSource {
public:
    RemoteFile(std::shared_ptr<Client> client, const std::string& url, Reply head)
        : client_(std::move(client)), url_(url), name_(maskedUrl(url)), head_(std::move(head)) {}

    const std::string& name() const override { return name_; }
    uint64_t size() const override { return head_.fileSize; }

    bool isRemote() const override { return true; }
    void readInto(uint64_t offset, std::span<uint8_t> into) const override { readUnlessStopped(offset, into, {}); }

protected:
    void readUnlessStopped(uint64_t offset, std::span<uint8_t> into, const std::stop_token& stop) const override {
        requireRange(offset, into.size());
        const auto copyFrom = [&](const Bytes& bytes, uint64_t start) {
            const size_t count = std::min<uint64_t>(into.size(), start + bytes.size() - offset);
            std::copy_n(bytes.data() + (offset - start), count, into.data());
            into = into.subspan(count);
            offset += count;
        };
        if (offset < head_.body.size()) copyFrom(head_.body, 0);
        while (!into.empty()) {
            // The same read always requests the same ranges, so that the cache can serve it offline.
            const uint64_t start = offset / grainBytes * grainBytes;
            const uint64_t end = (offset + into.size() + grainBytes - 1) / grainBytes * grainBytes;
            const std::shared_ptr<Piece> piece =
                pieceFor({start, std::min({end - start, size() - start, largestPieceBytes})});
            copyFrom(bytesOf(*piece, stop), start);
        }
    }

private:
    /// One range of the file. Its bytes never change once they are there; until then, mutex_ guards it.
    struct Piece {
        ByteRange range;
        bool isDownloading = false;
        Bytes bytes;
    };

    struct RangeHash {
        size_t operator()(const ByteRange& range) const noexcept { return range.offset ^ (range.length << 32U); }
    };

    /// Threads that need the same piece wait for one download. If that fails or is cancelled, the next one tries.
    const Bytes& bytesOf(Piece& piece, const std::stop_token& stop) const {
        std::unique_lock lock(mutex_);
        if (!downloadEnded_.wait(lock, stop, [&] { return !piece.isDownloading; })) throw Cancelled();
        if (!piece.bytes.empty()) return piece.bytes;
        piece.isDownloading = true;
        lock.unlock();
        try {
            endDownload(piece, download(piece.range, stop));
        } catch (...) {
            endDownload(piece, {});
            throw;
        }
        return piece.bytes;
    }

    void endDownload(Piece& piece, Bytes bytes) const {
        const std::scoped_lock lock(mutex_);
        piece.bytes = std::move(bytes);
        piece.isDownloading = false;
        downloadEnded_.notify_all();
    }

    std::shared_ptr<Piece> pieceFor(ByteRange range) const {
        const std::scoped_lock lock(mutex_);
        if (const auto* known = recent_.find(range)) return *known;
        auto piece = std::make_shared<Piece>(range);
        if (range.length <= recentBytes) recent_.put(range, piece, range.length);
        return piece;
    }

    Bytes download(ByteRange range, const std::stop_token& stop) const {
        if (!changed_) {
            Request request = rangeRequest(url_, range);
            request.fileVersion = head_.fileVersion;
            Reply reply = client_->fetchNow(request, stop);
            if (reply.fileVersion == head_.fileVersion) {
                if (reply.body.size() == range.length) return std::move(reply.body);
                return openBuffer(name_, std::move(reply.body))->read(range.offset, range.length);
            }
            changed_ = true;
            const CacheKey head = cacheKeyOf(rangeRequest(url_, {0, headBytes}));
            client_->post([head](Dispatcher& dispatcher) { dispatcher.cache().forget(head); });
        }
        throw InputError(name_, "the file has changed on its server; open it again");
    }

    std::shared_ptr<Client> client_;
    std::string url_;
    std::string name_;
    Reply head_;
    mutable std::atomic<bool> changed_ = false;
    mutable std::mutex mutex_;
    mutable LruCache<ByteRange, std::shared_ptr<Piece>, RangeHash> recent_{recentBytes};
    mutable std::condition_variable_any downloadEnded_;
};

}  // namespace

std::shared_ptr<const ByteSource> openRemoteFile(std::shared_ptr<Client> client, const std::string& url) {
    const Request request = rangeRequest(url, {0, headBytes});
    Reply head = client->fetchNow(request);
    if (head.outcome == Reply::Outcome::Absent) {
        // Do not cache the absence: a user who tries again has probably uploaded the file since.
        client->post([key = cacheKeyOf(request)](Dispatcher& dispatcher) { dispatcher.cache().forget(key); });
        throw InputError(maskedUrl(url), "the server has no such file, or it is empty");
    }
    return std::make_shared<RemoteFile>(std::move(client), url, std::move(head));
}

}  // namespace geodrape::net
