#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <thread>

#include "base/atomic_file.hpp"
#include "base/byte_source.hpp"
#include "net/disk_cache.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {
namespace {

using Catch::Contains;

constexpr size_t bodyBytes = 20000;

net::CacheKey keyOf(int number) {
    return net::cacheKeyOf({.url = std::to_string(number)});
}

net::CacheEntry entryOf(int number) {
    return {Bytes(bodyBytes, static_cast<uint8_t>(number)), "etag", "date", bodyBytes, 1000, 500};
}

bool holds(net::DiskCache& cache, int number) {
    const std::optional<net::CacheEntry> entry = cache.find(keyOf(number));
    if (entry) REQUIRE(entry->body == entryOf(number).body);
    return entry.has_value();
}

void fill(net::DiskCache& cache, int first, int end) {
    for (int number = first; number < end; ++number) cache.store(keyOf(number), entryOf(number));
}

struct Cached {
    ScratchFolder folder;
    std::vector<std::string> notices;

    net::DiskCache open(uint64_t capacityBytes = 1 << 30) {
        return {folder.path(), capacityBytes, [this](std::string notice) { notices.push_back(std::move(notice)); }};
    }
};

/// No file of this process can grow past a size, as on a disk that is full.
class FullDisk {
public:
    explicit FullDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit limit{bytes, before_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FullDisk() {
        setrlimit(RLIMIT_FSIZE, &before_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    rlimit before_{};
    void (*handler_)(int);
};

TEST_CASE_METHOD(Cached, "two viewers share one cache") {
    net::DiskCache one = open();
    net::DiskCache other = open();
    fill(one, 0, 1);
    fill(other, 1, 2);
    CHECK(holds(one, 1));
    const net::CacheEntry entry = other.find(keyOf(0)).value();
    CHECK((entry.etag == "etag" && entry.lastModified == "date" && entry.fileSize == bodyBytes));
    CHECK((entry.isFresh(1499) && !entry.isFresh(1500) && !entry.isFresh(999)));
    other.clear();
    CHECK_FALSE(holds(one, 0));
    CHECK(notices.empty());
}

TEST_CASE_METHOD(Cached, "the cache keeps to its cap by dropping what was used least recently") {
    constexpr uint64_t cap = 400000;
    {
        net::DiskCache cache = open(cap);
        for (int number = 0; number < 60; ++number) {
            fill(cache, number, number + 1);
            REQUIRE(holds(cache, 0));
            REQUIRE(cache.usedBytes() <= cap);
        }
        CHECK((!holds(cache, 1) && holds(cache, 50) && holds(cache, 59)));
        CHECK(cache.evictions() >= 40);
        cache.setCapacity(cap / 4);
        CHECK((holds(cache, 59) && !holds(cache, 51)));
    }
    CHECK(std::filesystem::file_size(open().path()) <= cap / 4);
}

TEST_CASE_METHOD(Cached, "a damaged cache is set aside and started again") {
    const std::string path = open().path();
    {
        net::DiskCache cache = open();
        fill(cache, 0, 10);
    }
    Bytes file = openFile(path)->readAll();
    SECTION("with a ruined header") {
        std::fill_n(file.begin(), 100, 'x');
    }
    SECTION("with ruined tables") {
        std::fill(file.begin() + 4096, file.end(), 'x');
    }
    SECTION("cut short") {
        file.resize(6000);
    }
    SECTION("of another version") {
        file[63] = 99;
    }
    writeFileAtomically(path, file);

    net::DiskCache cache = open();
    CHECK_FALSE(holds(cache, 9));
    fill(cache, 9, 10);
    CHECK(holds(cache, 9));
    REQUIRE(notices.size() == 1);
    CHECK_THAT(notices[0], Contains("damaged") && Contains(path));
    CHECK(std::filesystem::exists(path + ".damaged"));
}

TEST_CASE_METHOD(Cached, "a body that has changed on the disk is not served") {
    {
        net::DiskCache cache = open();
        fill(cache, 'q', 'q' + 2);
    }
    Bytes file = openFile(open().path())->readAll();
    file.at(asText(file).rfind("qqqqqqqq")) = 'Q';
    writeFileAtomically(open().path(), file);
    net::DiskCache cache = open();
    CHECK((!holds(cache, 'q') && holds(cache, 'q' + 1)));
}

TEST_CASE_METHOD(Cached, "a full disk is told once, and harms nothing") {
    {
        net::DiskCache cache = open();
        fill(cache, 0, 3);
        {
            const FullDisk full(300000);
            fill(cache, 3, 40);
        }
        CHECK(holds(cache, 2));
    }
    net::DiskCache cache = open();
    CHECK((holds(cache, 0) && !holds(cache, 39)));
    REQUIRE(notices.size() == 1);
    CHECK_THAT(notices[0], Contains("cannot be kept"));
}

TEST_CASE_METHOD(Cached, "a folder that cannot be made costs only the caching") {
    net::DiskCache cache(folder.write("file", "") + "/cache", 1 << 30,
                         [&](const std::string& notice) { notices.push_back(notice); });
    fill(cache, 0, 3);
    CHECK_FALSE(holds(cache, 0));
    CHECK(notices.size() == 1);
}

TEST_CASE_METHOD(Cached, "writers that are killed leave the cache true") {
    for (int round = 0; round < 5; ++round) {
        std::array<pid_t, 2> writers{};
        for (pid_t& writer : writers) {
            writer = fork();
            if (writer != 0) continue;
            net::DiskCache cache = open(2 << 20);
            for (int pass = 0; pass < 1000; ++pass) fill(cache, 0, 200);
            _exit(0);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(20 + 17 * round));
        for (const pid_t writer : writers) {
            REQUIRE(writer > 0);
            kill(writer, SIGKILL);
            waitpid(writer, nullptr, 0);
        }
    }
    net::DiskCache cache = open();
    for (int number = 0; number < 200; ++number) holds(cache, number);
    CHECK(notices.empty());
    CHECK(net::Database(cache.path(), net::Database::Access::Read)
              .run("SELECT integrity_check = 'ok' FROM pragma_integrity_check") == 1);
}

}  // namespace
}  // namespace geodrape::test
