#include <catch2/catch.hpp>
#include <chrono>
#include <future>
#include <memory>
#include <stop_token>
#include <utility>

#include "models/cloud/copc_tree.hpp"
#include "models/stream/chunk_stream.hpp"
#include "net/network.hpp"
#include "support/eventually.hpp"
#include "support/scratch_folder.hpp"
#include "support/slow_copc_server.hpp"

namespace geodrape::test {
namespace {

/// Shorter than the network's timeouts, so that only cancelling can end a stalled download within it.
constexpr std::chrono::seconds cancelLimit{5};

struct RemoteCloudRig {
    SlowCopcServer server;
    ScratchFolder folder;
    net::Network network{{.cacheDir = folder.path("cache")}};
    JobPool commonJobs{1};
    std::shared_ptr<const models::ChunkTree> tree = models::openCopc(network.openUrl(server.url()), glm::dvec3(1)).tree;
    models::Placement placement = models::placeOnTangentPlane(tree->roots().at(0).bounds, {0, 0, 0});
    std::unique_ptr<models::ChunkStream> stream =
        std::make_unique<models::ChunkStream>(tree, placement.projection, commonJobs, network, Wake());

    size_t drawFrom(double heightM) const {
        const geo::View view({{0.00045, 0.00045, heightM}, 0, -90}, {1000, 1000});
        return stream->update(view, placement.toEarth, {}).size();
    }
    bool downloadsEnd() const {
        return eventually([this] { return network.stats().transfersUnderWay == 0; }, cancelLimit);
    }
};

}  // namespace

TEST_CASE_METHOD(RemoteCloudRig, "A slow COPC server holds up no other job, and a dropped chunk stops waiting") {
    server.isStalled = true;
    REQUIRE(eventually([&] { return drawFrom(150) == 1 && server.stalledRequests() >= 2; }));
    REQUIRE(eventually([&] { return network.stats().transfersUnderWay > 0; }));
    CHECK(stream->status().loading > 0);
    CHECK(runsAnotherJob(commonJobs));
    CHECK(runsAnotherJob(network.blockingIoJobs()));

    SECTION("when the view moves on") {
        drawFrom(1e6);
        CHECK(downloadsEnd());
        // A cancelled load is no failure, and is made again when the view returns.
        server.isStalled = false;
        bool hadProblem = false;
        CHECK(eventually([&] {
            const size_t drawn = drawFrom(150);
            hadProblem |= !stream->status().problem.empty();
            return drawn >= 4 && stream->status().loading == 0;
        }));
        CHECK_FALSE(hadProblem);
    }
    SECTION("when the stream ends") {
        stream.reset();
        CHECK(downloadsEnd());
        const std::weak_ptr<const models::ChunkTree> held = std::exchange(tree, nullptr);
        CHECK(eventually([&] { return held.expired(); }, cancelLimit));
    }
}

TEST_CASE_METHOD(RemoteCloudRig, "Of two loads that share a download, either can be cancelled alone") {
    const models::TreeNode child = tree->load(tree->roots().at(0)).children.at(0);
    server.isStalled = true;
    const auto startLoad = [&](const std::stop_source& stop) {
        return runAsync(network.remoteChunkJobs(), {}, [shared = tree, child, token = stop.get_token()] {
            return shared->loadUnlessStopped(child, token).chunk.positions.size();
        });
    };
    std::stop_source stopFirst;
    std::stop_source stopSecond;
    std::future<size_t> first = startLoad(stopFirst);
    REQUIRE(eventually([&] { return server.stalledRequests() == 1; }));
    std::future<size_t> second = startLoad(stopSecond);
    std::future<size_t> third = startLoad(std::stop_source());

    stopSecond.request_stop();
    REQUIRE(second.wait_for(cancelLimit) == std::future_status::ready);
    CHECK_THROWS_AS(second.get(), Cancelled);
    CHECK_FALSE(isReady(first));

    server.isStalled = false;
    stopFirst.request_stop();
    REQUIRE(first.wait_for(cancelLimit) == std::future_status::ready);
    CHECK_THROWS_AS(first.get(), Cancelled);
    CHECK(third.get() > 0);
}

}  // namespace geodrape::test
