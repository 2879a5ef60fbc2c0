#include <catch2/catch.hpp>

#include "scene/frame_costs.hpp"
#include "scene/streaming/frame_governor.hpp"

using namespace geodrape;
using namespace geodrape::scene;

namespace {

struct Governed {
    /// Frames whose time follows their pixels. Returns the last one's scale.
    double fly(int frames, double wholeFrameSeconds) {
        double scale = 1;
        for (int i = 0; i < frames; ++i) {
            scene.camera.headingDeg += 1;
            scale = governor.scaleFor(scene, nowS);
            governor.note(wholeFrameSeconds * scale * scale);
            nowS += wholeFrameSeconds * scale * scale;
        }
        return scale;
    }

    Scene scene;
    FrameGovernor governor;
    double nowS = 0;
};

}  // namespace

TEST_CASE_METHOD(Governed, "the resolution drops to keep the frame rate in motion, and returns at rest") {
    scene.settings.detail.targetFps = 30;
    CHECK(fly(20, 0.03) == 1);
    CHECK(fly(20, 0.1) == 0.55);
    CHECK(governor.scaleFor(scene, nowS + 0.05) == 0.55);
    CHECK(governor.secondsToRest(nowS + 0.05).value() == Approx(0.1));
    CHECK(governor.scaleFor(scene, nowS += 0.2) == 1);
    CHECK_FALSE(governor.secondsToRest(nowS));
    CHECK(fly(20, 0.1) == 0.55);
    CHECK(fly(30, 0.02) == 1);

    scene.settings.detail.targetFps = 0;
    CHECK(fly(20, 0.5) == 1);
}

TEST_CASE("costs sum up to percentiles, means and totals") {
    std::vector<FrameCost> costs;
    for (int i = 200; i > 0; --i) {
        costs.push_back({.frameMs = 1.0 * i, .uploads = 2, .drawCalls = i % 2, .memoryBytes = static_cast<size_t>(i)});
        costs.back().gpu[Step::Drape] = i % 2 == 0 ? 3 : 5;
    }
    CostSummary summary = summarise(costs);
    CHECK(summary.p50Ms == 100);
    CHECK(summary.p99Ms == 198);
    CHECK(summary.uploads == 400);
    CHECK(summary.drawCalls == Approx(0.5));
    CHECK(summary.gpu[Step::Drape] == Approx(4));
    CHECK(summary.mostMemoryBytes == 200);
}
