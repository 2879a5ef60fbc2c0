#include <atomic>
#include <catch2/catch.hpp>
#include <filesystem>
#include <latch>

#include "base/assets.hpp"
#include "base/atomic_file.hpp"
#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/jobs.hpp"
#include "base/text.hpp"
#include "support/scratch_folder.hpp"

using namespace geodrape;

TEST_CASE("numbers are whole, finite texts") {
    CHECK(parseNumber(" +1.5e3 ") == 1500);
    CHECK(parseNumber("-0.25") == -0.25);
    for (const char* bad : {"", "1,5", "1m", "nan", "inf", "+-1", "1e999"}) CHECK_FALSE(parseNumber(bad));
}

TEST_CASE("printable text keeps letters and loses escapes") {
    CHECK(printable("Süd 東京") == "Süd 東京");
    CHECK(printable("a\x1b[2J\nb\xc2\x9b") == "a [2J b ");
    CHECK(printable("S\xfc"
                    "d \xed\xa0\x80") == "S?d ???");
}

TEST_CASE("a source refuses a range beyond its end before it allocates") {
    const auto source = openBuffer("few.bin", {1, 2, 3});
    CHECK(source->read(1, 2) == Bytes{2, 3});
    CHECK_THROWS_WITH(source->read(2, UINT64_MAX), Catch::StartsWith("few.bin: "));
}

TEST_CASE("a file is replaced whole, or the cause is named") {
    const test::ScratchFolder folder;
    const std::string path = folder.path("new/a.txt");
    writeFileAtomically(path, asBytes("first"));
    writeFileAtomically(path, asBytes("2nd"));
    CHECK(asText(openFile(path)->readAll()) == "2nd");
    CHECK_THROWS_WITH(writeFileAtomically(path + "/b", asBytes("x")), Catch::Contains("not a directory"));
    CHECK_THROWS_WITH(openFile(folder.path("gone")), Catch::Contains("gone: no such file"));
    CHECK_THROWS_WITH(openFile(folder.path()), Catch::Contains("is a folder"));
}

TEST_CASE("a link is written through, and never replaced") {
    const test::ScratchFolder folder;
    std::filesystem::create_symlink(folder.path("target"), folder.path("link"));
    CHECK_THROWS_WITH(writeFileAtomically(folder.path("link"), asBytes("x")), Catch::Contains("cannot be written"));
    folder.write("target", "old");
    writeFileAtomically(folder.path("link"), asBytes("new"));
    CHECK(asText(openFile(folder.path("target"))->readAll()) == "new");
    CHECK(std::filesystem::is_symlink(folder.path("link")));
}

TEST_CASE("parallelFor visits each index once and rethrows an exception") {
    std::atomic<size_t> sum = 0;
    parallelFor(1000, [&](size_t index, unsigned) { sum += index; });
    CHECK(sum == 499500);
    CHECK_THROWS_AS(parallelFor(1000, [](size_t, unsigned) { throw Cancelled(); }), Cancelled);
}

TEST_CASE("a pool runs its jobs side by side") {
    std::latch all(3);
    JobPool pool(2);
    for (int i = 0; i < 2; ++i) pool.submit([&] { all.arrive_and_wait(); });
    all.arrive_and_wait();
    CHECK(all.try_wait());
}

TEST_CASE("assets are embedded by name") {
    CHECK(findAsset("font.ttf").value().size() > 100'000);
    CHECK_FALSE(findAsset("nothing"));
}
