#include "scene/loading/load_queue.hpp"

#include <catch2/catch.hpp>
#include <latch>
#include <new>
#include <string>
#include <thread>
#include <vector>

#include "base/error.hpp"
#include "support/eventually.hpp"

using namespace geodrape;
using namespace geodrape::scene;

namespace {

struct QueueRig {
    Notices notices;
    /// Holds a load's thread back until the test counts it down.
    std::latch gate{1};
    LoadQueue queue{notices, [] {}};

    bool finishes(LoadId load) {
        return test::eventually([&] { return queue.update(), !queue.isActive(load); });
    }
};

}  // namespace

TEST_CASE("notices are handed over once, as printable text, and the first failure is kept") {
    Notices notices;
    notices.post(LogLevel::Info, "two\nlines");
    notices.postFailure(std::make_exception_ptr(InputError("a.las", "it is damaged")));
    notices.postFailure(std::make_exception_ptr(InputError("b.las", "it is empty")));
    const std::vector<Notice> taken = notices.take();
    REQUIRE(taken.size() == 3);
    CHECK(taken[0].text == "two lines");
    CHECK(taken[2].level == LogLevel::Error);
    CHECK(notices.take().empty());
    CHECK(messageOf(notices.takeFailure()) == "a.las: it is damaged");
    CHECK_FALSE(notices.hasFailure());
}

TEST_CASE_METHOD(QueueRig, "a load's steps run in order on the main thread, past a part that fails") {
    std::vector<int> done;
    const auto work = [&, mainThread = std::this_thread::get_id()](LoadTask& task, const std::stop_token&) {
        task.post([&done, mainThread] { done.push_back(std::this_thread::get_id() == mainThread ? 1 : 0); });
        task.attempt([] { throw std::bad_alloc(); });
        task.post([&done] { done.push_back(3); });
    };
    const bool isHandled = GENERATE(false, true);
    const auto onFailure = [&](const std::string&) {
        done.push_back(2);
        return isHandled;
    };
    REQUIRE(finishes(queue.start("scan.las", work, {.onFailure = onFailure})));
    CHECK(done == std::vector{1, 2, 3});
    CHECK(notices.hasFailure() == !isHandled);
    if (!isHandled) CHECK(notices.take().at(0).text == "scan.las: there is not enough memory to open it");
}

TEST_CASE_METHOD(QueueRig, "a cancelled or obsolete load ends at once, even while its thread is stuck") {
    bool isObsolete = false;
    int rollbacks = 0;
    int steps = 0;
    const auto work = [this, &steps](LoadTask& task, const std::stop_token&) {
        task.post([&steps] { ++steps; });
        gate.wait();
    };
    const bool cancels = GENERATE(false, true);
    const LoadId load =
        queue.start("scan.las", work, {.onCancel = [&] { ++rollbacks; }, .isObsolete = [&] { return isObsolete; }});
    CHECK(queue.isRunningWithoutTimeLimit());
    if (cancels) queue.running().at(0).progress->cancel();
    isObsolete = !cancels;
    queue.update();
    queue.update();
    gate.count_down();
    CHECK_FALSE(queue.isActive(load));
    CHECK(queue.running().empty());
    CHECK(steps == 0);
    CHECK(rollbacks == (cancels ? 1 : 0));
    CHECK(notices.take().size() == (cancels ? 1U : 0U));
    queue.shutDown();
}

TEST_CASE_METHOD(QueueRig, "an unattended load is not waited for, but still delivers") {
    bool delivered = false;
    const auto work = [&](LoadTask& task, const std::stop_token&) {
        task.post([&task] { task.leaveUnattended(); });
        gate.wait();
        task.post([&delivered] { delivered = true; });
    };
    const LoadId load = queue.start("a server", work, {.hasTimeLimit = true});
    CHECK(queue.running().size() == 1);
    CHECK_FALSE(queue.isRunningWithoutTimeLimit());
    CHECK(test::eventually([&] { return queue.update(), queue.running().empty(); }));
    CHECK(queue.isActive(load));
    gate.count_down();
    REQUIRE(finishes(load));
    CHECK(delivered);
}
