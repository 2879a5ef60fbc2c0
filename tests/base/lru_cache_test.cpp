#include "base/lru_cache.hpp"

#include <catch2/catch.hpp>
#include <string>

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

TEST_CASE("an LRU cache keeps what the current round has used, even over its capacity") {
    LruCache<int, char> cache(5);
    cache.beginRound();
    cache.put(1, 'a', 2);
    cache.put(2, 'b', 2);
    cache.put(3, 'c', 2);
    CHECK(cache.pinnedCost() == 6);
    CHECK_FALSE(cache.evictOldest());

    cache.beginRound();
    cache.find(1);
    CHECK(*cache.peek(2) == 'b');
    CHECK(cache.isPinned(1));
    CHECK_FALSE(cache.isPinned(2));
    CHECK(cache.pinnedCost() == 2);
    CHECK(cache.oldestRound() == 1);
    CHECK(cache.evictOldest() == 'b');
    cache.put(4, 'd', 4);
    CHECK_FALSE(cache.contains(3));
    CHECK(cache.cost() == 6);
    CHECK(cache.oldestRound() == 2);
}

TEST_CASE("an LRU cache with no capacity drops only what it is told to") {
    LruCache<int, char> cache;
    for (int key = 0; key < 5; ++key) cache.put(key, static_cast<char>('a' + key), 1000);
    cache.eraseIf([](int key, char value) { return key == 0 || value == 'd'; });
    std::string newestFirst;
    cache.forEach([&](char value) { newestFirst += value; });
    CHECK(newestFirst == "ecb");
    CHECK(cache.erase(2) == 'c');
    CHECK_FALSE(cache.erase(2));
    CHECK(cache.cost() == 2000);
    cache.clear();
    CHECK(cache.cost() == 0);
    CHECK_FALSE(cache.evictOldest());
}
