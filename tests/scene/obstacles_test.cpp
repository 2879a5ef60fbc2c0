#include "scene/camera/obstacles.hpp"

#include <catch2/catch.hpp>
#include <chrono>
#include <latch>
#include <memory>

#include "models/cloud/copc_tree.hpp"
#include "support/eventually.hpp"
#include "support/scratch_folder.hpp"
#include "support/slow_copc_server.hpp"

namespace geodrape::test {

TEST_CASE("collision with a remote cloud waits on no common worker, and stops waiting when the eye leaves") {
    SlowCopcServer server;
    const ScratchFolder folder;
    scene::Services services({.cacheDir = folder.path("cache")});
    const models::IndexedCloud cloud = models::openCopc(services.network.openUrl(server.url()), glm::dvec3(1));
    const geo::Geodetic overCloud{0.0003, 0.0003, 2};
    scene::Scene document;
    document.camera.eye = overCloud;
    document.files.push_back({.id = 1,
                              .model = {.facts = cloud.facts,
                                        .placement = models::placeOnTangentPlane(cloud.facts.extent, {0, 0, 0}),
                                        .tree = cloud.tree}});
    scene::Obstacles obstacles(document, services);

    server.isStalled = true;
    obstacles.loadAhead(1);
    REQUIRE(eventually([&] { return server.stalledRequests() > 0 && services.network.stats().transfersUnderWay > 0; }));
    // These jobs end only if all of the common workers are free at once.
    const auto together = std::make_shared<std::latch>(services.jobs.threadCount());
    for (unsigned i = 0; i < services.jobs.threadCount(); ++i)
        services.jobs.submit([together] { together->arrive_and_wait(); });
    CHECK(runsAnotherJob(services.jobs));

    document.camera.eye.heightM = 1000;
    CHECK(obstacles.loadAhead(1));
    CHECK(eventually([&] { return services.network.stats().transfersUnderWay == 0; }, std::chrono::seconds(5)));

    server.isStalled = false;
    document.camera.eye = overCloud;
    CHECK(eventually([&] { return obstacles.loadAhead(1) && obstacles.floorM(overCloud).has_value(); }));
}

}  // namespace geodrape::test
