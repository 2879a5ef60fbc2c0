#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <string>
#include <vector>

#include "base/jobs.hpp"
#include "base/run_async.hpp"
#include "support/laz_writer.hpp"
#include "support/loopback_server.hpp"
#include "support/random.hpp"

namespace geodrape::test {

/// A loopback server of one COPC file, a level square of 100 m from the origin. Its root has four children that are
/// not read on opening.
class SlowCopcServer {
public:
    /// While set, each new request gets no answer for ten minutes.
    std::atomic<bool> isStalled = false;

    std::string url() const { return server_.url("/site.copc.laz"); }
    /// The number of requests that have been stalled.
    size_t stalledRequests() const { return stalledRequests_; }

private:
    static std::string makeFile() {
        Random random(1);
        std::vector<formats::FilePoint> points(60'000);
        for (formats::FilePoint& point : points) {
            point.position = {random.between(0, 100), random.between(0, 100), random.between(0, 0.1)};
        }
        return std::string(asText(
            writeCopc(points, {.format = 7, .scale = glm::dvec3(0.001)}, {.nodePoints = 10'000, .pageLevels = 1})));
    }

    const std::string file_ = makeFile();
    std::atomic<size_t> stalledRequests_ = 0;
    LoopbackServer server_{[this](const HttpRequest& request) {
        HttpAnswer answer = serveFile(request, file_);
        if (isStalled) {
            answer.delay = std::chrono::minutes(10);
            ++stalledRequests_;
        }
        return answer;
    }};
};

/// Whether the pool runs a new job well before a stalled download would time out.
inline bool runsAnotherJob(JobPool& pool) {
    return runAsync(pool, {}, [] {}).wait_for(std::chrono::seconds(5)) == std::future_status::ready;
}

}  // namespace geodrape::test
