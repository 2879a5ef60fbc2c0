#include "net/network.hpp"

#include <catch2/catch.hpp>
#include <filesystem>
#include <future>

#include "net/response.hpp"
#include "net/url.hpp"
#include "support/eventually.hpp"
#include "support/loopback_server.hpp"
#include "support/random.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;

std::string noise(size_t size, uint64_t seed = 1) {
    Random random(seed);
    std::string bytes(size, 0);
    for (char& byte : bytes) byte = static_cast<char>(random.bits());
    return bytes;
}

std::string textOf(const Bytes& bytes) {
    return std::string(asText(bytes));
}

net::Reply tryOnce(net::Network& network, net::Request request) {
    const auto reply = std::make_shared<std::promise<net::Reply>>();
    const net::RequestHandle handle =
        network.fetch(std::move(request), [reply](net::Reply got) { reply->set_value(std::move(got)); });
    return reply->get_future().get();
}

struct Remote {
    std::string content = noise(300000);
    LoopbackServer server{[this](const HttpRequest& request) { return serveFile(request, content); }};
    std::string url = server.url("/file.bin");
    ScratchFolder cache;
    net::NetworkOptions cached{.cacheDir = cache.path()};

    void serveAlways(const HttpAnswer& answer) {
        server.setHandler([answer](const HttpRequest&) { return answer; });
    }
};

TEST_CASE("keys and passwords are masked, and the rest of a URL is kept") {
    CHECK(net::maskedUrl(
              "https://me:pw@host:8/a1b2c3d4e5f6g7h8/{z}/{x}.png?LAYERS=roads&apikey=K&y={y}&bare#opacity=1") ==
          "https://***@host:8/***/{z}/{x}.png?LAYERS=roads&apikey=***&y={y}&***#opacity=1");
    CHECK(net::maskedUrl("http://host/usgs-mt-whitney-8-15.pmtiles") == "http://host/usgs-mt-whitney-8-15.pmtiles");
    CHECK(net::serverOf("HTTP://me:p@w@Host:8?x") == "host:8");
    CHECK(net::resolveUrl("https://h/a/b.json?k=1", "{z}.png") == "https://h/a/{z}.png");
    CHECK(net::resolveUrl("https://h/a/b.json", "/t") == "https://h/t");
    CHECK(net::resolveUrl("https://h", "//g/t") == "https://g/t");
}

TEST_CASE("hiding secrets loses nothing, whatever the body") {
    const std::string url = "http://h/?key=sesame&token=sesame2";
    const std::string body = noise(3000) + "\x01sesame\x01\x01sesame2" + noise(3000, 2) + "\x01";
    const Bytes hidden = net::hideSecrets({body.begin(), body.end()}, url);
    CHECK(textOf(hidden).find("sesame") == std::string::npos);
    CHECK(textOf(net::restoreSecrets(hidden, url)) == body);
}

TEST_CASE("a reply's lifetime follows Cache-Control, Age and Expires") {
    const auto lifetime = [](decltype(net::Response::headers) headers) {
        return net::toCacheEntry({}, {.status = 200, .headers = std::move(headers), .body = {1}}, {}, 0).lifetimeMs /
               1000;
    };
    const std::string noon = "Sun, 06 Nov 1994 12:00:00 GMT";
    CHECK(lifetime({{"cache-control", "public, s-maxage=9, Max-Age=\"60\""}, {"expires", noon}}) == 60);
    CHECK(lifetime({{"cache-control", "max-age=60"}, {"age", "45"}}) == 15);
    CHECK(lifetime({{"cache-control", "no-cache, max-age=60"}}) == 0);
    CHECK(lifetime({{"cache-control", "max-age=1e300"}}) == 365 * 86400);
    CHECK(lifetime({{"expires", noon}, {"date", "Sun, 06 Nov 1994 11:00:00 GMT"}}) == 3600);
    CHECK(lifetime({{"expires", "0"}}) == 0);
    CHECK(lifetime({}) == 7 * 86400);
}

TEST_CASE("Retry-After may be a date") {
    const net::Response response{
        .status = 503,
        .headers = {{"retry-after", "Sun, 06 Nov 1994 12:02:00 GMT"}, {"date", "Sun, 06 Nov 1994 12:00:00 GMT"}}};
    CHECK(net::findTransferError({}, response, false)->pause == 120s);
}

TEST_CASE("a failing server is left alone for longer each time, and probed for ever") {
    net::HostHealth health;
    net::Instant now = net::Instant() + 1h;
    std::vector<net::Seconds> pauses;
    for (int round = 1; round <= 40; ++round) {
        REQUIRE_FALSE(health.refusal(now));
        const net::Fault fault = health.noteError({net::TransferErrorKind::Unreachable, "down"}, now, now);
        CHECK(health.noteError({net::TransferErrorKind::Unreachable, "down"}, now, now).retryAt == fault.retryAt);
        CHECK(fault.persistent == (round >= net::quickTries));
        CHECK(health.refusal(now)->cause == "down");
        pauses.emplace_back(fault.retryAt - now);
        now = fault.retryAt;
    }
    CHECK((pauses[0] < pauses[1] && pauses[1] < pauses[2] && pauses[39] > 3s && pauses[39] <= 5s));
    CHECK(pauses[38] != pauses[39]);
    health.noteSuccess(now);
    CHECK_FALSE(health.isProbing());
}

TEST_CASE("a run of bad replies pauses the server, and a success does not cut Retry-After short") {
    net::HostHealth health;
    const net::Instant now = net::Instant() + 1h;
    for (int i = 0; i < 11; ++i) CHECK_FALSE(health.noteError({net::TransferErrorKind::BadReply}, now, now).serverWide);
    CHECK(health.noteError({net::TransferErrorKind::BadReply}, now, now).serverWide);
    CHECK(health.noteError({net::TransferErrorKind::Overloaded, "", 600s}, now, now).persistent);
    health.noteSuccess(now);
    CHECK(health.refusal(now + 599s));
    CHECK_FALSE(health.refusal(now + 600s));
}

TEST_CASE_METHOD(Remote, "a remote file reads as the file does, and again from the cache, even offline") {
    for (const bool offline : {false, false, true}) {
        const bool isFirst = server.requests().empty();
        const size_t before = server.requests().size();
        net::Network network({.cacheDir = cache.path(), .offline = offline});
        const auto file = network.openUrl(url);
        REQUIRE(file->size() == content.size());
        Random random(5);
        for (int i = 0; i < 30; ++i) {
            const uint32_t offset = random.below(300001);
            const uint32_t length = std::min(static_cast<uint32_t>(random.logBetween(1, 200000)), 300000 - offset);
            REQUIRE(textOf(file->read(offset, length)) == content.substr(offset, length));
        }
        CHECK((server.requests().size() > before) == isFirst);
        if (offline) CHECK_THROWS_AS(network.openUrl(url + "2"), net::NotCached);
    }
}

TEST_CASE_METHOD(Remote, "a remote file that changes is never mixed with its old self") {
    net::Network network(cached);
    const auto file = network.openUrl(url);
    const std::string newer = noise(content.size(), 2);
    server.setHandler([newer](const HttpRequest& request) { return serveFile(request, newer, "\"2\""); });
    CHECK_THROWS_WITH(file->read(200000, 10), Contains("has changed"));
    CHECK(textOf(network.openUrl(url)->readAll()) == newer);
}

TEST_CASE_METHOD(Remote, "a server that ignores ranges is read once, up to a limit") {
    net::Network network(cached);
    serveAlways({200, content});
    CHECK(textOf(network.openUrl(url)->read(250000, 50)) == content.substr(250000, 50));
    CHECK(server.requests().size() == 1);
    serveAlways({200, std::string(33 << 20, 'x')});
    CHECK_THROWS_WITH(network.openUrl(url + "?key=sesame"), Contains("ignores range requests") && !Contains("sesame"));
}

TEST_CASE_METHOD(Remote, "a blocking read outlasts passing faults") {
    server.setHandler([this, tries = 0](const HttpRequest& request) mutable {
        HttpAnswer answer = serveFile(request, content);
        if (++tries == 1) answer.cutAfter = 10;
        if (tries == 2) answer.headers["Content-Range"] = "bytes 1-65536/300000";
        return answer;
    });
    CHECK(textOf(net::Network(cached).openUrl(url)->read(0, 99)) == content.substr(0, 99));
    CHECK(server.requests().size() == 3);
}

TEST_CASE_METHOD(Remote, "a missing file is named, and found once it is there") {
    net::Network network(cached);
    serveAlways({404});
    CHECK_THROWS_WITH(network.openUrl(url), Contains(url) && Contains("no such file"));
    serveAlways({200, "here"});
    CHECK(network.openUrl(url)->size() == 4);
}

TEST_CASE_METHOD(Remote, "shutting down frees a blocked read") {
    serveAlways({.delay = 1h});
    net::Network network(cached);
    auto opening = std::async(std::launch::async, [&] { network.openUrl(url); });
    REQUIRE(eventually([&] { return !server.requests().empty(); }));
    network.shutDown();
    CHECK_THROWS_WITH(opening.get(), Contains("shut down"));
    CHECK_THROWS_AS(network.openUrl(url), InputError);
}

TEST_CASE_METHOD(Remote, "Last-Modified revalidates, a stale copy outlives a refusal, and no-store is obeyed") {
    net::Network network(cached);
    const std::string date = "Sun, 06 Nov 1994 12:00:00 GMT";
    serveAlways({200, "old", {{"Last-Modified", date}, {"Cache-Control", "no-cache"}}});
    network.fetchNow({url});
    serveAlways({304});
    CHECK(textOf(network.fetchNow({url}).body) == "old");
    CHECK(server.requests().back().header("if-modified-since") == date);
    serveAlways({403});
    CHECK(textOf(network.fetchNow({url}).body) == "old");

    network.unblock(url);
    serveAlways({200, "new", {{"Cache-Control", "no-store"}}});
    CHECK(textOf(network.fetchNow({url}).body) == "new");
    CHECK(tryOnce(network, {url, net::CachePolicy::CacheOnly}).outcome == net::Reply::Outcome::Uncached);
}

TEST_CASE_METHOD(Remote, "redirects are followed a few times, and a reply's size is capped") {
    server.setHandler([](const HttpRequest& request) {
        if (request.target == "/a%20b") return HttpAnswer{200, "there"};
        return HttpAnswer{
            302, "", {{"Location", request.target == "/loop" ? "/loop" : "/a%20b"}, {"Cache-Control", "no-store"}}};
    });
    net::Network network(cached);
    CHECK(textOf(tryOnce(network, {url}).body) == "there");
    CHECK(tryOnce(network, {url, net::CachePolicy::CacheOnly}).outcome == net::Reply::Outcome::Found);
    CHECK_THAT(tryOnce(network, {server.url("/loop")}).fault.cause, Contains("redirects without end"));
    CHECK_THAT(tryOnce(network, {.url = server.url("/a b"), .maxBytes = 4}).fault.cause, Contains("larger than"));
}

TEST_CASE_METHOD(Remote, "a proxy is taken from the environment") {
    const LoopbackServer proxy([](const HttpRequest&) { return HttpAnswer{200, "by proxy"}; });
    setenv("http_proxy", proxy.url("").c_str(), 1);
    setenv("no_proxy", "nothing", 1);
    const net::Reply reply = net::Network({}).fetchNow({url});
    unsetenv("http_proxy");
    setenv("no_proxy", "127.0.0.1", 1);
    CHECK(textOf(reply.body) == "by proxy");
    CHECK(server.requests().empty());
}

TEST_CASE_METHOD(Remote, "the network counts its work, and its cache can be cleared") {
    net::Network network(cached);
    CHECK(network.stats().diskBytes == 0);
    CHECK(std::filesystem::is_empty(cache.path()));
    network.fetchNow({url});
    network.fetchNow({url});
    REQUIRE(eventually([&] { return network.stats().diskHits == 1; }));
    CHECK(network.stats().downloads == 1);
    CHECK(network.stats().downloadedBytes == content.size());
    CHECK(network.stats().diskBytes > content.size());
    network.clearDiskCache();
    CHECK(eventually([&] { return network.stats().diskBytes < content.size() / 4; }));
}

}  // namespace
}  // namespace geodrape::test
