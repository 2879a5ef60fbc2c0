#include <brotli/encode.h>
#include <zlib.h>
#include <zstd.h>

#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "formats/tiles/html_text.hpp"
#include "support/pmtiles_writer.hpp"
#include "support/random.hpp"

namespace geodrape::test {
namespace {

using Catch::Contains;

std::string compressedWith(uint8_t code, std::string plain) {
    std::string out(plain.size() + 256, 0);
    auto* to = reinterpret_cast<uint8_t*>(out.data());
    size_t size = out.size();
    if (code == 2) {
        z_stream stream{reinterpret_cast<Bytef*>(plain.data()), static_cast<uInt>(plain.size()), 0, to,
                        static_cast<uInt>(size)};
        deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
        deflate(&stream, Z_FINISH);
        size = stream.total_out;
        deflateEnd(&stream);
    } else if (code == 3) {
        BrotliEncoderCompress(2, 20, BROTLI_MODE_GENERIC, plain.size(), asBytes(plain).data(), &size, to);
    } else if (code == 4) {
        size = ZSTD_compress(to, size, plain.data(), plain.size(), 1);
    } else {
        return plain;
    }
    return out.substr(0, size);
}

std::shared_ptr<const ByteSource> fileOf(std::string_view content) {
    return openBuffer("set", Bytes(content.begin(), content.end()));
}

TEST_CASE("PMTiles ids follow the specification, both ways") {
    CHECK(formats::pmtilesId({0, 0, 0}) == 0);
    CHECK(formats::pmtilesId({1, 0, 0}) == 1);
    CHECK(formats::pmtilesId({1, 0, 1}) == 2);
    CHECK(formats::pmtilesId({1, 1, 1}) == 3);
    CHECK(formats::pmtilesId({1, 1, 0}) == 4);
    CHECK(formats::pmtilesId({12, 3423, 1763}) == 19078479);
    Random random(3);
    for (int i = 0; i < 500; ++i) {
        const int zoom = static_cast<int>(random.below(geo::finestZoom + 1));
        const geo::TileId tile{zoom, random.below(1U << zoom), random.below(1U << zoom)};
        REQUIRE(formats::pmtilesTile(formats::pmtilesId(tile)) == tile);
    }
    CHECK_FALSE(formats::pmtilesTile(UINT64_MAX));
}

TEST_CASE("PMTiles gives back each tile, through runs, leaves and every compression") {
    const uint8_t code = GENERATE(1, 2, 3, 4);
    std::map<geo::TileId, std::string> tiles;
    for (uint64_t id = 5; id < 85; ++id) {
        if (id % 7 != 0) tiles[*formats::pmtilesTile(id)] = std::string(9000, 'a') + std::to_string(id / 3);
    }
    const formats::Pmtiles archive(
        fileOf(writePmtiles(tiles, {.entriesPerDirectory = GENERATE(4U, 1000U),
                                    .compression = code,
                                    .pack = [code](const auto& plain) { return compressedWith(code, plain); },
                                    .metadata = R"({"attribution": "Us"})",
                                    .bounds = {-10, 20, 30, 40}})));
    for (uint64_t id = 0; id < 100; ++id)
        REQUIRE(asText(archive.read(*formats::pmtilesTile(id))) == tiles[*formats::pmtilesTile(id)]);
    const formats::TileMetadata facts = archive.metadata();
    CHECK(facts.credit == "Us");
    CHECK(facts.minZoom == 2);
    CHECK(facts.maxZoom == 3);
    CHECK(facts.bounds == geo::GeoBox{-10, 20, 30, 40});
}

TEST_CASE("a damaged PMTiles archive is refused") {
    std::string file = writePmtiles({{{0, 0, 0}, "tile"}});
    for (size_t size = 0; size < file.size(); ++size)
        CHECK_THROWS_AS(formats::Pmtiles(fileOf(file.substr(0, size))), InputError);
    SECTION("with a count that its directory cannot hold") {
        file.replace(127, 5, "\xFF\xFF\xFF\xFF\x7F");
        CHECK_THROWS_WITH(formats::Pmtiles(fileOf(file)), Contains("damaged"));
    }
    SECTION("with a directory that names itself") {
        file.replace(127, 5, writePmtilesDirectory(std::vector<PmtilesEntry>{{0, 0, 5, 0}}));
        file.replace(40, 16, file.substr(8, 16));
        CHECK_THROWS_WITH(formats::Pmtiles(fileOf(file)).read({}), Contains("damaged"));
    }
}

TEST_CASE("unpacking stops at its limit, and at damage") {
    const auto [code, method] = GENERATE(table<uint8_t, formats::Compression>(
        {{2, formats::Compression::Gzip}, {3, formats::Compression::Brotli}, {4, formats::Compression::Zstd}}));
    const Bytes bomb = fileOf(compressedWith(code, std::string(3 << 20, 0)))->readAll();
    CHECK(formats::decompress(bomb, method, 4 << 20, "set").size() == 3 << 20);
    CHECK_THROWS_WITH(formats::decompress(bomb, method, 1 << 20, "set"), Contains("more than 1 MB"));
    CHECK_THROWS_WITH(formats::decompress({bomb.begin(), bomb.end() - 5}, method, 4 << 20, "set"), Contains("damaged"));
}

TEST_CASE("an attribution in HTML becomes plain text") {
    CHECK(formats::htmlToText(R"(<a href="x?a>b" target=_blank>&copy; Open<b>Map</b></a><br>
                        &amp; R&D &#169;&#x20AC; a < b)") == "© OpenMap & R&D ©€ a < b");
    CHECK(formats::htmlToText("<script>alert('x')</script>Us&#27;[2J<i") == "Us [2J");
}

TEST_CASE("tile metadata takes numbers or text, in any encoding, and leaves out what is malformed") {
    const formats::TileMetadata facts = formats::readTileMetadata(
        *fileOf("\xEF\xBB\xBF"
                R"({"minzoom": "3", "MaxZoom": 30, "bounds": "170,-20,190,-10", "format": "PBF"})"));
    CHECK(facts.minZoom == 3);
    CHECK(facts.maxZoom == geo::finestZoom);
    CHECK(facts.bounds == geo::GeoBox{170, -20, -170, -10});
    CHECK(facts.isVector);

    const formats::TileMetadata odd =
        formats::readTileMetadata(*fileOf(R"({"minzoom": [], "bounds": [0, 0, 5e6, 6e6], "tiles": [1]})"));
    CHECK_FALSE(odd.minZoom);
    CHECK_FALSE(odd.bounds);
    CHECK(odd.templates.empty());
    CHECK(formats::readTileMetadata(
              *fileOf(R"({"name": "n", "a":)" + std::string(100000, '[') + std::string(100000, ']') + "}"))
              .name == "n");
}

}  // namespace
}  // namespace geodrape::test
