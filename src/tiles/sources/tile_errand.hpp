#pragma once

#include <any>

#include "net/request.hpp"

namespace geodrape {

/// One tile's way through a TileLoader.
struct TileErrand {
    enum class Stage { Waiting, Asking, Fetched, Making, Ready };

    Stage stage = Stage::Waiting;
    /// The cache is asked on its own first, so that a slow server never holds up what is on the disk.
    Reach reach = Reach::Cache;
    /// Tells the request or job under way from one that was dropped.
    uint64_t serial = 0;
    bool wanted = false;
    bool stale = false;
    bool renewed = false;
    int failures = 0;
    std::optional<Fault> fault;
    Ticket ticket;
    Bytes bytes;
    std::any product;

    bool isDue(Instant now) const { return stage == Stage::Waiting && (!fault || fault->retryAt <= now); }
    /// It is still tried now and then, but nobody should wait for it.
    bool isGivenUp() const { return fault && fault->lasting; }
    bool isLookingUp() const { return stage == Stage::Asking && reach == Reach::Cache; }
    bool isDownloading() const { return stage == Stage::Asking && reach != Reach::Cache; }

    void finish(std::any made);
    /// Puts it back to wait for its next try.
    void fail(Fault what, Instant now);
};

}  // namespace geodrape
