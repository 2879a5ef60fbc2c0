#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "base/jobs.hpp"
#include "formats/las/las_reader.hpp"
#include "support/laz_writer.hpp"

namespace geodrape::test {
namespace {

using Catch::Contains;

constexpr size_t pointsStartAt = 96;
constexpr size_t shortCountAt = 107;
constexpr size_t longCountAt = 247;

struct Cloud {
    formats::CloudHeader header;
    std::vector<formats::FilePoint> points;
    std::string warnings;
};

Cloud readCloud(const Bytes& file) {
    const auto reader = formats::openLas(openBuffer("scan.las", file));
    Cloud cloud{reader->header()};
    std::vector<formats::FilePoint> block;
    for (size_t i = 0; i < reader->blockCount(); ++i) {
        reader->readBlock(i, block);
        cloud.points.insert(cloud.points.end(), block.begin(), block.end());
    }
    for (const std::string& warning : reader->warnings()) cloud.warnings += warning;
    return cloud;
}

bool same(std::span<const formats::FilePoint> found, std::span<const formats::FilePoint> wanted) {
    return std::ranges::equal(found, wanted, [](const formats::FilePoint& a, const formats::FilePoint& b) {
        return a.position == b.position && a.colour == b.colour && a.intensity == b.intensity &&
               a.classification == b.classification && a.withheld == b.withheld;
    });
}

/// Its coordinates are exact at the scale of optionsFor.
std::vector<formats::FilePoint> scan(size_t count, unsigned format) {
    Random random(count);
    std::vector<formats::FilePoint> points(count);
    for (formats::FilePoint& point : points) {
        point.position = glm::dvec3(500'000, 5'000'000, -20) +
                         glm::dvec3(random.below(800), random.below(800), random.below(80)) / 8.0;
        for (uint16_t& channel : point.colour) channel = LasOptions{format}.colourAt() != 0 ? random.bits() : 0;
        point.intensity = random.bits();
        point.classification = random.below(format < 6 ? 32 : 256);
        point.withheld = random.below(4) == 0;
    }
    return points;
}

LasOptions optionsFor(unsigned format, size_t extraBytes = 0) {
    return {.format = format,
            .extraBytes = extraBytes,
            .scale = glm::dvec3(0.125),
            .offset = glm::dvec3(500'050, 5'000'000, 0)};
}

template <class Value>
Bytes patched(Bytes file, size_t at, Value value) {
    storeLittle(&file[at], value);
    return file;
}

Bytes withCount(const Bytes& file, uint64_t count) {
    return file[25] < 4 ? patched<uint32_t>(file, shortCountAt, count) : patched(file, longCountAt, count);
}

Bytes cutTo(Bytes file, size_t size) {
    file.resize(size);
    return file;
}

size_t pointsStartOf(const Bytes& file) {
    return loadLittle<uint32_t>(&file[pointsStartAt]);
}

size_t tableStartOf(const Bytes& file) {
    return loadLittle<uint64_t>(&file[pointsStartOf(file)]);
}

}  // namespace

TEST_CASE("LAS reads in every point format") {
    const unsigned format = GENERATE(range(0U, 11U));
    const std::vector<formats::FilePoint> points = scan(50, format);
    const Cloud cloud = readCloud(writeLas(points, optionsFor(format, GENERATE(0, 5))));
    CHECK(same(cloud.points, points));
    CHECK(cloud.warnings.empty());
    CHECK(cloud.header.expectedPoints == 50);
    CHECK(cloud.header.hasColour == (points[0].colour[0] != 0));
}

TEST_CASE("LAS reads in every version, and in several blocks") {
    LasOptions options = optionsFor(1);
    options.minorVersion = GENERATE(range(0U, 5U));
    const std::vector<formats::FilePoint> points = scan(options.minorVersion == 2U ? 40'000 : 3, 1);
    const Cloud cloud = readCloud(writeLas(points, options));
    CHECK(same(cloud.points, points));
    CHECK(cloud.header.format == "LAS 1." + std::to_string(*options.minorVersion) + ", point format 1");
}

TEST_CASE("LAS passes its CRS records on, the most trusted first") {
    LasOptions options = optionsFor(6);
    Bytes doubles;
    appendLittle(doubles, 0.3048);
    options.records = {{"liblas", 2112, wktRecord("unofficial").body},
                       wktRecord("superseded"),
                       wktRecord(" "),
                       {"other", 2112, Bytes(65'000, 'x')},
                       geoKeyRecord({{3072, 28992}}),
                       {"LASF_Projection", 34736, doubles},
                       {"LASF_Projection", 34737, {'R', 'D', '|'}}};
    options.extendedRecords = {{"other", 1, Bytes(100'000, 1)}, wktRecord("latest")};
    const auto points = scan(10, 6);
    const Bytes file = GENERATE(false, true) ? writeLaz(points, options) : writeLas(points, options);
    const Cloud cloud = readCloud(file);
    CHECK(cloud.header.crs.wkt == std::vector<std::string>{"latest", "superseded", "unofficial"});
    CHECK(cloud.header.crs.geoKeys == std::vector<uint16_t>{1, 1, 0, 1, 3072, 0, 1, 28992});
    CHECK(cloud.header.crs.geoDoubles == std::vector{0.3048});
    CHECK(cloud.header.crs.geoText == "RD|");
    CHECK(same(cloud.points, points));
    CHECK(cloud.warnings.empty());

    for (const Bytes& damaged : {cutTo(file, file.size() - 3), patched(file, 100, UINT32_MAX)}) {
        CHECK(same(readCloud(damaged).points, points));
        CHECK_THAT(readCloud(damaged).warnings, Contains("records, which may name its CRS, are missing"));
    }
}

TEST_CASE("A wrong count gives every point and a warning") {
    const auto [format, chunks] =
        GENERATE(table<unsigned, std::optional<std::vector<uint32_t>>>({{3, std::nullopt},
                                                                        {7, std::nullopt},
                                                                        {3, {{40}}},
                                                                        {3, {{40, 25}}},
                                                                        {7, {{40}}},
                                                                        {3, std::vector<uint32_t>{}}}));
    const uint64_t count = GENERATE(0U, 7U, 95U, 101U, 119U, 500U, 4'000'000'000U);
    CAPTURE(format, count, chunks.has_value());
    const std::vector<formats::FilePoint> points = scan(100, format);
    const LasOptions options = optionsFor(format);
    const Bytes file = chunks ? writeLaz(points, options, {.chunkPoints = *chunks}) : writeLas(points, options);
    const Cloud cloud = readCloud(withCount(file, count));
    CHECK(same(cloud.points, points));
    CHECK(cloud.header.expectedPoints <= file.size() * 2048);
    CHECK_THAT(cloud.warnings, Contains(std::to_string(count)) && Contains("100"));
}

TEST_CASE("What follows the points of a LAS file is not taken for points") {
    const std::vector<formats::FilePoint> points = scan(10, 0);
    LasOptions options = optionsFor(0);
    options.minorVersion = 3;
    Bytes file = writeLas(points, options);
    const uint64_t end = file.size();
    SECTION("padding") {
        appendBytes(file, Bytes(40, 0));
    }
    SECTION("a trailer") {
        appendBytes(file, Bytes(47, 9));
    }
    SECTION("waveforms") {
        appendBytes(file, Bytes(80, 9));
        file = patched(file, 227, end);
    }
    CHECK(same(readCloud(file).points, points));
}

TEST_CASE("Wrong bounds are a warning once every block has been read") {
    const auto reader =
        formats::openLas(openBuffer("a.las", patched(writeLas(scan(10, 3)), 179, std::array<double, 6>{})));
    CHECK(reader->warnings().empty());
    std::vector<formats::FilePoint> points;
    reader->readBlock(0, points);
    reader->readBlock(0, points);
    REQUIRE(reader->warnings().size() == 1);
    CHECK_THAT(reader->warnings()[0], Contains("bounds"));
}

TEST_CASE("A cut LAS file gives its whole points") {
    const std::vector<formats::FilePoint> points = scan(100, 0);
    const Bytes file = writeLas(points, optionsFor(0));
    const Cloud cloud = readCloud(cutTo(file, file.size() - 30));
    CHECK(same(cloud.points, std::span(points).first(98)));
    CHECK_THAT(cloud.warnings, Contains("Only 98 of the 100 points"));
}

TEST_CASE("What cannot be read as LAS or LAZ is refused by name and cause") {
    const Bytes las = writeLas(scan(5, 3));
    const Bytes laz = writeLaz(scan(5, 3));
    constexpr size_t lazRecordAt = 227 + 54;
    const std::vector<std::pair<Bytes, const char*>> cases{
        {{}, "the file is empty"},
        {Bytes(400, '<'), "not a LAS or LAZ file"},
        {cutTo(las, 100), "cut off in its header"},
        {patched<uint8_t>(las, 24, 2), "version 2.2 is not known"},
        {patched<uint16_t>(las, 94, 10), "header is damaged"},
        {patched<uint32_t>(las, pointsStartAt, 10), "inside its header"},
        {patched(las, pointsStartAt, UINT32_MAX), "past its end"},
        {patched<uint8_t>(las, 104, 11), "point format 11 is not known"},
        {patched<uint16_t>(las, 105, 0), "too short"},
        {patched(las, 131, 0.0), "scale or offset"},
        {patched(las, 163, std::nan("")), "scale or offset"},
        {patched<uint8_t>(las, 104, 0x83), "LAZ record is missing"},
        {patched<uint8_t>(laz, lazRecordAt, 4), "compressor 4"},
        {patched<uint8_t>(laz, lazRecordAt + 32, 200), "does not fit point format 3"},
        {patched<uint8_t>(laz, lazRecordAt + 38, 3), "version 3 of LAZ item 6"},
    };
    for (const auto& refusal : cases) {
        CHECK_THROWS_MATCHES(readCloud(refusal.first), InputError,
                             Catch::Predicate<InputError>(
                                 [&](const InputError& error) {
                                     return Catch::StartsWith("scan.las: ").match(error.what()) &&
                                            Contains(refusal.second).match(error.what());
                                 },
                                 refusal.second));
    }
}

TEST_CASE("A file with no points has no blocks") {
    for (const Bytes& file : {writeLas({}), writeLaz({}), writeLaz({}, {.format = 6})}) {
        CHECK(formats::openLas(openBuffer("none.las", file))->blockCount() == 0);
        CHECK(readCloud(file).warnings.empty());
    }
}

TEST_CASE("LAZ gives what its LAS twin does, in every format, version and kind of chunk") {
    const unsigned format = GENERATE(range(0U, 11U));
    const unsigned version = (format < 6 ? 1 : 3) + GENERATE(0, 1);
    const LasOptions options = optionsFor(format, format % 3);
    Random random(10 * format + version);
    const Bytes records = randomLasRecords(1500, options, random);
    const Cloud twin = readCloud(assembleLas(records, 1500, {}, options));
    for (const auto& chunks : std::vector<std::vector<uint32_t>>{{}, {1499}, {500}, {1, 2, 700}}) {
        if (chunks.empty() && format >= 6) continue;
        CAPTURE(format, version, chunks);
        const Cloud cloud = readCloud(compressRecords(records, options, {version, chunks}));
        CHECK(same(cloud.points, twin.points));
        CHECK(cloud.warnings.empty());
    }
}

TEST_CASE("Layers that never change are left out of a LAZ chunk") {
    std::vector<formats::FilePoint> points = scan(200, 7);
    for (formats::FilePoint& point : points) point = {point.position, {1, 2, 3}, 4, 5, true};
    CHECK(same(readCloud(writeLaz(points, optionsFor(7))).points, points));
}

TEST_CASE("A long LAZ stream is read in bounded blocks, in any order and from many threads") {
    const unsigned format = GENERATE(0, 6);
    std::vector<formats::FilePoint> points = scan(140'000, format);
    // Constant steps drive the adaptive models to their extreme probabilities.
    for (size_t i = 0; i < points.size(); ++i) points[i].position.x = 500'000.0 + static_cast<double>(i);
    const LazOptions laz{.chunkPoints = format == 0 ? std::vector<uint32_t>{} : std::vector<uint32_t>{1'000'000}};
    const auto reader = formats::openLas(openBuffer("long.laz", writeLaz(points, optionsFor(format), laz)));
    REQUIRE(reader->blockCount() == 3);

    const std::array<size_t, 5> order{2, 0, 1, 2, 1};
    std::array<std::vector<formats::FilePoint>, order.size()> blocks;
    parallelFor(order.size(), [&](size_t i, unsigned) { reader->readBlock(order[i], blocks[i]); });
    for (size_t i = 0; i < order.size(); ++i) {
        const std::span rest = std::span(points).subspan(order[i] * 65'536);
        CHECK(same(blocks[i], rest.first(std::min<size_t>(rest.size(), 65'536))));
    }
    CHECK(reader->warnings().empty());
}

TEST_CASE("LAZ reads whole without its chunk table") {
    const unsigned format = GENERATE(3, 7);
    const std::vector<formats::FilePoint> points = scan(250, format);
    Bytes file = writeLaz(points, optionsFor(format), {.chunkPoints = {100}});
    const uint64_t pointer = pointsStartOf(file);
    const uint64_t table = tableStartOf(file);
    SECTION("cut off") {
        file.resize(table);
    }
    SECTION("cut short") {
        file.pop_back();
    }
    SECTION("with a wild count") {
        file = patched(file, table + 4, UINT32_MAX);
    }
    SECTION("with wrong sizes") {
        file[table + 9] ^= 0x55U;
    }
    SECTION("pointed past") {
        file = patched(file, pointer, table + 1000);
    }
    SECTION("pointed before") {
        file = patched(file, pointer, pointer + 500);
    }
    SECTION("never written, nor the count") {
        file = withCount(patched(cutTo(file, table), pointer, pointer), 0);
    }
    const Cloud cloud = readCloud(file);
    CHECK(same(cloud.points, points));
    CHECK_THAT(cloud.warnings, Contains("table"));
}

TEST_CASE("The pointer to a LAZ chunk table may be at the end of the file") {
    const std::vector<formats::FilePoint> points = scan(250, 3);
    Bytes file = writeLaz(points, optionsFor(3), {.chunkPoints = {100, 70}});
    CHECK_THROWS_WITH(readCloud(cutTo(file, tableStartOf(file))), Contains("chunks vary in size"));
    appendLittle<uint64_t>(file, tableStartOf(file));
    const Cloud cloud = readCloud(patched(file, pointsStartOf(file), UINT64_MAX));
    CHECK(same(cloud.points, points));
    CHECK(cloud.warnings.empty());
}

TEST_CASE("A LAZ file cut anywhere gives the whole points before the cut") {
    const auto [format, chunks] =
        GENERATE(table<unsigned, std::vector<uint32_t>>({{3, {}}, {3, {20}}, {7, {20}}, {7, {20, 15}}}));
    const std::vector<formats::FilePoint> points = scan(60, format);
    const Bytes file = writeLaz(points, optionsFor(format), {.chunkPoints = chunks});
    size_t most = 0;
    for (size_t size = pointsStartOf(file); size < file.size(); size += 3) {
        CAPTURE(format, size);
        const Cloud cloud = readCloud(cutTo(file, size));
        REQUIRE(cloud.points.size() >= most);
        most = cloud.points.size();
        REQUIRE(same(cloud.points, std::span(points).first(most)));
        REQUIRE_FALSE(cloud.warnings.empty());
    }
    CHECK(most >= 59);
}

TEST_CASE("Damage in the last pointwise chunk, whose count is not certain, throws no point far off") {
    const std::vector<formats::FilePoint> points = scan(300, 3);
    Bytes file = writeLaz(points, optionsFor(3));
    std::fill_n(&file[file.size() / 2], 16, 0xFF);
    const Cloud cloud = readCloud(file);
    REQUIRE(cloud.points.size() > 100);
    CHECK(same(std::span(cloud.points).first(100), std::span(points).first(100)));
    CHECK_THAT(cloud.warnings, Contains("cut off or damaged") && !Contains("bounds"));
}

TEST_CASE("A damaged LAZ chunk is left out, and the others are read") {
    const unsigned format = GENERATE(3, 7);
    std::vector<formats::FilePoint> points = scan(900, format);
    Bytes file = writeLaz(points, optionsFor(format), {.chunkPoints = {300}});
    const size_t third = (tableStartOf(file) - pointsStartOf(file)) / 3;
    std::fill_n(&file[pointsStartOf(file) + third + 200], 16, 0xFF);
    const Cloud cloud = readCloud(file);
    points.erase(points.begin() + 300, points.begin() + 600);
    CHECK(same(cloud.points, points));
    CHECK_THAT(cloud.warnings, Contains("Only 600 of the 900 points"));
}

}  // namespace geodrape::test
