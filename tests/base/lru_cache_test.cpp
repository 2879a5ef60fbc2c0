#include "base/lru_cache.hpp"

#include <catch2/catch.hpp>

using geodrape::LruCache;

TEST_CASE("an LRU cache evicts what was used longest ago, by cost") {
    LruCache<int, char> cache(10);
    cache.put(1, 'a', 4);
    cache.put(2, 'b', 4);
    CHECK(*cache.find(1) == 'a');
    cache.put(3, 'c', 4);
    CHECK(cache.find(2) == nullptr);
    CHECK(cache.cost() == 8);

    cache.put(1, 'd', 1);
    CHECK(cache.cost() == 5);
    CHECK(cache.put(4, 'e', 99) == 'e');
    CHECK(cache.size() == 1);
    cache.erase(4);
    CHECK(cache.cost() == 0);
}
