#include "terrain/fusion/height_tile_cache.hpp"

#include <catch2/catch.hpp>
#include <memory>

namespace geodrape::test {

TEST_CASE("Trimming the height tiles evicts the least recently used, but none that is held") {
    terrain::HeightTileCache cache;
    for (uint32_t x = 0; x < 4; ++x) cache.put({2, x, 0}, std::make_shared<terrain::HeightTile>(1000));
    const size_t tileBytes = cache.bytes() / 4;
    const terrain::SharedHeightTile held = cache.find({2, 0, 0});
    for (const uint32_t x : {2U, 3U, 1U}) cache.find({2, x, 0});

    cache.trimTo(3 * tileBytes);
    CHECK(cache.bytes() == 3 * tileBytes);
    CHECK(cache.find({2, 2, 0}) == nullptr);
    cache.trimTo(0);
    CHECK(cache.bytes() == tileBytes);
    CHECK(cache.find({2, 0, 0}) == held);
}

}  // namespace geodrape::test
