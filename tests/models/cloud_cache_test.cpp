#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <future>

#include "made_clouds.hpp"

using namespace geodrape;
using namespace geodrape::models;
using namespace geodrape::test;
namespace fs = std::filesystem;

namespace {

struct CacheRig : CloudRig {
    static constexpr size_t count = 10'000;

    CacheRig() { add("scan.raw", groundPoints(100, 1, 1)); }

    std::vector<fs::path> cached() const {
        std::error_code noFolder;
        return {fs::directory_iterator(options.cacheDir / "clouds", noFolder), {}};
    }
    /// Opens the cloud, requires all of its points, and tells whether it had to read them.
    bool rebuilds() {
        blocksRead = 0;
        REQUIRE(leafPoints(*index().tree).positions.size() == count);
        return blocksRead > 0;
    }
    void overwriteIndex(ByteSpan content) const {
        folder.write(fs::relative(cached().at(0), folder.path()).string(), content);
    }
};

/// Stands in for a full disk.
class FileSizeLimit {
public:
    explicit FileSizeLimit(rlim_t bytes) {
        getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit limit{bytes, before_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &before_); }
    FileSizeLimit(const FileSizeLimit&) = delete;
    FileSizeLimit& operator=(const FileSizeLimit&) = delete;

private:
    rlimit before_{};
};

}  // namespace

TEST_CASE_METHOD(CacheRig, "the second opening reads no point, however the path is spelled") {
    CHECK(rebuilds());
    CHECK_FALSE(rebuilds());
    input.files = {folder.path("cache/../scan.raw")};
    CHECK_FALSE(rebuilds());
    CHECK(cached().size() == 1);
    input.readerOptions = "y,x,z";
    CHECK(rebuilds());
}

TEST_CASE_METHOD(CacheRig, "a small cloud leaves nothing in the cache") {
    options.sizes.smallCloud = count;
    CHECK(rebuilds());
    CHECK(cached().empty());
}

TEST_CASE_METHOD(CacheRig, "a cloud that outgrows memory goes to the cache after all") {
    options.sizes.smallCloud = count;
    options.sizes.memoryBytes = count;
    CHECK(rebuilds());
    CHECK_FALSE(rebuilds());
    options.cacheDir.clear();
    CHECK_THROWS_WITH(index(), Catch::EndsWith("scan.raw: it is too large to index without a cache folder"));
}

TEST_CASE_METHOD(CacheRig, "a changed file gets a new index in place of the old") {
    index();
    const fs::file_time_type written = fs::last_write_time(input.files[0]);
    SECTION("other points of the same size and time") {
        write("scan.raw", groundPoints(100, 1, 2));
        fs::last_write_time(input.files[0], written);
    }
    SECTION("another time") {
        fs::last_write_time(input.files[0], written - std::chrono::milliseconds(10));
    }
    SECTION("another size") {
        write("scan.raw", groundPoints(100, 1, 1), "?");
        fs::last_write_time(input.files[0], written);
    }
    CHECK(rebuilds());
    CHECK(cached().size() == 1);
}

TEST_CASE_METHOD(CacheRig, "an index that is cut off or of another version is built again") {
    index();
    const Bytes whole = openFile(cached().at(0))->readAll();
    for (const size_t length : {size_t{0}, size_t{10}, size_t{20}, whole.size() / 2, whole.size() - 1}) {
        overwriteIndex(std::span(whole).first(length));
        CHECK(rebuilds());
    }
    Bytes newer = whole;
    ++newer[12];
    overwriteIndex(newer);
    CHECK(rebuilds());
}

TEST_CASE_METHOD(CacheRig, "no flipped bit in an index goes unnoticed, and the next opening repairs it") {
    index();
    Random random(1);
    size_t reported = 0;
    for (int round = 0; round < 20; ++round) {
        Bytes bytes = openFile(cached().at(0))->readAll();
        bytes[round % 4 == 0 ? bytes.size() - 1 - random.below(2000) : random.below(bytes.size())] ^=
            1U << random.below(8);
        overwriteIndex(bytes);
        blocksRead = 0;
        const IndexedCloud cloud = index();
        if (blocksRead > 0) continue;
        CHECK_THROWS_WITH(leafPoints(*cloud.tree), Catch::Contains("index is damaged"));
        CHECK(rebuilds());
        ++reported;
    }
    CHECK(reported > 5);
    CHECK(reported < 20);
}

TEST_CASE_METHOD(CacheRig, "a build that is cancelled or killed leaves nothing behind") {
    SECTION("cancelled") {
        options.onPreview = [this](const IndexedCloud&) { progress.cancel(); };
        CHECK_THROWS_AS(index(), Cancelled);
        CHECK(cached().empty());
    }
    SECTION("killed") {
        const pid_t child = fork();
        if (child == 0) {
            options.onPreview = [](const IndexedCloud& preview) {
                if (preview.facts.count == count) raise(SIGKILL);
            };
            index();
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        CHECK(WIFSIGNALED(status));
        // Where a file system has no nameless files, drafts stay until a later build sweeps them up.
        for (const fs::path& left : cached()) CHECK(left.extension() == ".part");
        CHECK(rebuilds());
    }
}

TEST_CASE_METHOD(CacheRig, "two builds at once give the same tree, and one index") {
    const auto build = [this] { return leafPoints(*index().tree).positions; };
    auto other = std::async(std::launch::async, build);
    const std::vector<glm::dvec3> positions = build();
    CHECK((positions == other.get()));
    CHECK(cached().size() == 1);
    CHECK_FALSE(rebuilds());
}

TEST_CASE_METHOD(CacheRig, "with no room in the cache a cloud stays in memory, or is refused if it is too large") {
    // Nothing can be made under a file. The limits are reached while reading, and while writing the tree.
    const rlim_t room = GENERATE(0, 20'000, 110'000);
    if (room == 0) options.cacheDir = folder.write("file", "") + "/cache";
    const auto indexWithoutRoom = [&] {
        const FileSizeLimit limit(room);
        return index();
    };

    const IndexedCloud cloud = indexWithoutRoom();
    CHECK(leafPoints(*cloud.tree).positions.size() == count);
    CHECK_THAT(cloud.facts.warnings.at(0), Catch::Contains("kept in memory"));
    options.sizes.memoryBytes = count;
    CHECK_THROWS_WITH(indexWithoutRoom(),
                      Catch::Contains("scan.raw: its index cannot be written in " + options.cacheDir.string()));
    CHECK(cached().empty());
}

TEST_CASE_METHOD(CacheRig, "past the cap, the indexes opened longest ago go") {
    const auto use = [this](const std::string& name) {
        // Files' times are too coarse to tell one step of a test from the next.
        for (const fs::path& path : cached())
            fs::last_write_time(path, fs::last_write_time(path) - std::chrono::hours(10));
        input.files = {folder.path(name)};
        return rebuilds();
    };
    for (const char* name : {"b.raw", "c.raw"}) write(name, groundPoints(100, 1, 1));
    use("scan.raw");
    options.maxCacheBytes = fs::file_size(cached().at(0)) * 5 / 2;
    const std::string abandoned = folder.write("cache/clouds/1.index.abcdef.part", "");
    use("b.raw");
    CHECK(fs::exists(abandoned));
    use("scan.raw");
    use("c.raw");
    CHECK(cached().size() == 2);
    CHECK_FALSE(use("scan.raw"));
    CHECK(use("b.raw"));

    options.maxCacheBytes = 1;
    use("c.raw");
    CHECK(cached().size() == 1);
    CHECK_FALSE(use("c.raw"));
}
