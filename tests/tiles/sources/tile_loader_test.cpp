#include "tiles/sources/tile_loader.hpp"

#include <atomic>
#include <catch2/catch.hpp>
#include <latch>
#include <string>
#include <vector>

#include "net/network.hpp"
#include "support/eventually.hpp"

namespace geodrape::test {

TEST_CASE("A request queue keeps priority order, and ignores work for a request that was dropped") {
    const geo::TileId first{1, 0, 0};
    const geo::TileId second{1, 1, 0};
    tiles::TileRequestQueue queue;
    queue.want(std::vector{first, second, first});
    CHECK(queue.tiles() == std::vector{first, second});
    const uint64_t serial = queue.begin(queue.at(first), tiles::TileRequest::Stage::Decoding);
    CHECK(queue.findAwaiting(first, serial) != nullptr);
    CHECK(queue.status().active == 1);

    queue.want(std::vector{second});
    queue.want(std::vector{second, first});
    CHECK(queue.findAwaiting(first, serial) == nullptr);
    CHECK_FALSE(queue.firstReady());
    queue.finish(queue.at(first), std::nullopt);
    queue.finish(queue.at(second), std::nullopt);
    CHECK(queue.firstReady() == second);

    queue.renew(first);
    queue.want({});
    CHECK(queue.tiles() == std::vector{first});
}

TEST_CASE("A tile loader delivers typed content within its backlog, with or without threads") {
    net::Network network({.offline = true});
    std::atomic<int> decoded = 0;
    JobPool jobs(GENERATE(0U, 2U));
    const auto decode = [&](geo::TileId tile, ByteSpan, const std::stop_token&) -> std::optional<std::string> {
        ++decoded;
        if (tile.x == 2) return std::nullopt;
        return std::to_string(tile.x);
    };
    tiles::TileLoader<std::string> loader({.name = "numbers", .decode = decode}, {jobs, network, {}}, 1);
    loader.want(std::vector<geo::TileId>{{2, 3, 0}, {2, 1, 0}, {2, 2, 0}});
    REQUIRE(eventually([&] { return decoded > 0; }));
    CHECK(decoded == 1);

    std::vector<std::string> contents;
    REQUIRE(eventually([&] {
        if (const auto loaded = loader.take()) contents.push_back(loaded->content.value_or("absent"));
        return !loader.status().busy;
    }));
    CHECK(contents == std::vector<std::string>{"3", "1", "absent"});
}

TEST_CASE("A tile loader that is destroyed stops its running job, and wakes nobody afterwards") {
    net::Network network({.offline = true});
    std::latch started(1);
    std::latch destroyed(1);
    std::atomic<bool> wasStopped = false;
    std::atomic<int> wakes = 0;
    {
        JobPool jobs(1);
        const auto decode = [&](geo::TileId, ByteSpan, const std::stop_token& stop) {
            started.count_down();
            destroyed.wait();
            wasStopped = stop.stop_requested();
            return 1;
        };
        {
            tiles::TileLoader<int> loader({.decode = decode}, {jobs, network, [&] { ++wakes; }}, 1);
            loader.want(std::vector{geo::TileId{}});
            started.wait();
        }
        wakes = 0;
        destroyed.count_down();
    }
    CHECK(wasStopped);
    CHECK(wakes == 0);
}

}  // namespace geodrape::test
