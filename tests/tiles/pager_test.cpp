#include <algorithm>
#include <catch2/catch.hpp>
#include <deque>

#include "support/random.hpp"
#include "tiles/tile_pager.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::tiles;

namespace {

/// Remembers the first byte of what each slot holds.
struct RecordingAtlas : TileAtlas {
    std::map<uint32_t, uint8_t> marks;
    uint32_t slots = 0;

    uint32_t maxSlots() const override { return 2048; }
    void reshape(const AtlasShape& shape) override {
        slots = shape.slots;
        std::erase_if(marks, [&](const auto& pair) { return pair.first >= slots; });
    }
    void store(uint32_t slot, const TilePixels& pixels) override {
        REQUIRE(slot < slots);
        marks[slot] = pixels.level(0)[0];
    }
    void release(uint32_t slot) override { marks.erase(slot); }
};

struct ScriptedSource : MapTileSource {
    MapInfo facts;
    std::vector<TileId> requests;
    std::deque<TileArrival> ready;

    const MapInfo& info() const override { return facts; }
    void want(std::span<const TileId> tiles) override { requests.assign(tiles.begin(), tiles.end()); }
    TileSourceStatus status() const override { return {}; }
    std::optional<TileArrival> take() override {
        if (ready.empty()) return std::nullopt;
        TileArrival next = std::move(ready.front());
        ready.pop_front();
        std::erase(requests, next.tile);
        return next;
    }

    void deliver(const TileId& tile, uint8_t mark) {
        Image image(tileSizePx, tileSizePx);
        std::ranges::fill(image.rgba, 255);
        image.rgba[0] = mark;
        ready.push_back({tile, TilePixels(std::move(image))});
    }
};

struct Paging {
    RecordingAtlas atlas;
    ScriptedSource tileSource;
    TilePager pager{atlas};
    std::vector<PagedMap> maps{{7, &tileSource}};
    PagerLimits limits{.largest = {4}, .uploadSeconds = 100};
    double nowS = 0;

    LookupTable update(const std::vector<TileId>& tiles, const std::vector<TileId>& ahead = {}) {
        const auto tables = pager.update(maps, {tiles, tiles.size()}, ahead, limits, nowS);
        return tables.empty() ? LookupTable() : tables[0];
    }
};

constexpr TileId worldTile{};
constexpr TileId northWest{1, 0, 0};
constexpr TileId northEast{1, 1, 0};

}  // namespace

TEST_CASE("slots are reused least recently used first, and never within a frame") {
    test::Random random(1);
    SlotLru lru;
    lru.resize(8);
    // The plain way: a list of keys with their last frame, the oldest first.
    std::vector<std::pair<uint32_t, int>> model;
    std::map<uint32_t, uint32_t> slotOf;
    for (int frame = 0; frame < 300; ++frame) {
        lru.beginFrame();
        for (uint32_t uses = random.below(14); uses > 0; --uses) {
            const uint32_t key = random.below(20);
            const bool held = std::erase_if(model, [&](const auto& entry) { return entry.first == key; }) > 0;
            const auto slot = lru.assign({key, {}});
            if (!held && model.size() == 8) {
                REQUIRE(slot.has_value() == (model.front().second != frame));
                if (!slot) continue;
                REQUIRE(*slot == slotOf[model.front().first]);
                REQUIRE_FALSE(lru.find({model.front().first, {}}));
                model.erase(model.begin());
            }
            if (held) REQUIRE(slot == slotOf[key]);
            slotOf[key] = slot.value();
            model.emplace_back(key, frame);
        }
    }
    CHECK(lru.evictions() > 500);
    lru.resize(3);
    CHECK(lru.used() == 3);
}

TEST_CASE("a lookup table holds any 16x16 window, and no tile outside it") {
    for (const uint32_t firstColumn : {0U, 37U, (1U << 24U) - 5}) {
        LookupTable table;
        const auto tileAt = [&](uint32_t i) { return TileId{24, (firstColumn + i % 16) % (1U << 24U), 1000 + i / 16}; };
        for (uint32_t i = 0; i < 256; ++i) table.setSlot(tileAt(i), LookupTable::maxSlots - 1 - i, 1);
        for (uint32_t i = 0; i < 256; ++i) REQUIRE(table.slotOf(tileAt(i)) == LookupTable::maxSlots - 1 - i);
        CHECK_FALSE(table.slotOf(tileAt(256)));
        CHECK_FALSE(table.slotOf({24, firstColumn ^ 16U, 1000}));
        CHECK(table.coarsestFilled() == 24);
    }
}

TEST_CASE("mips average premultiplied colours") {
    Image image(tileSizePx, tileSizePx);
    for (int y = 0; y < tileSizePx; ++y) {
        for (int x = 0; x < tileSizePx; ++x) {
            // Opaque red beside green that is not there.
            storeLittle<uint32_t>(image.pixel(x, y), x % 2 == 0 ? 0xFF0000FF : 0x0000FF00);
        }
    }
    const TilePixels pixels(std::move(image));
    const ByteSpan coarsest = pixels.level(tileMipLevels - 1);
    CHECK(coarsest.size() == 32 * 32 * 4);
    CHECK(loadLittle<uint32_t>(&coarsest[coarsest.size() - 4]) == 0x80000080);
}

TEST_CASE_METHOD(Paging, "a tile is requested, loads, fades in, and is not requested again") {
    CHECK(update({worldTile, northWest}).cells()[0] == LookupTable::loading);
    CHECK(tileSource.requests == std::vector{worldTile, northWest});

    tileSource.deliver(worldTile, 42);
    tileSource.ready.push_back({northWest, std::nullopt});
    const LookupTable fading = update({worldTile, northWest});
    CHECK(atlas.marks.at(fading.slotOf(worldTile).value()) == 42);
    CHECK(pager.needsRedraw());

    nowS = 1;
    CHECK(update({worldTile, northWest, northEast}).cells()[0] > fading.cells()[0]);
    CHECK_FALSE(pager.needsRedraw());
    CHECK(tileSource.requests == std::vector{northEast});

    tileSource.deliver(worldTile, 43);
    CHECK(atlas.marks.at(update({worldTile}).slotOf(worldTile).value()) == 43);
    CHECK(tileSource.requests.empty());
}

TEST_CASE_METHOD(Paging, "a moving view recycles slots but keeps its ancestors") {
    tileSource.deliver(worldTile, 200);
    for (uint8_t step = 0; step < 20; ++step) {
        const TileId tile{5, step, 0};
        tileSource.deliver(tile, step);
        const LookupTable table = update({worldTile, tile});
        REQUIRE(atlas.marks.at(table.slotOf(tile).value()) == step);
        REQUIRE(atlas.marks.at(table.slotOf(worldTile).value()) == 200);
    }
    CHECK(pager.stats().evictions == 17);
    CHECK(pager.stats().hits == 0);
    nowS = 1;
    update({worldTile, {5, 18, 0}});
    CHECK(pager.stats().hits == 1);
}

TEST_CASE_METHOD(Paging, "a hidden map keeps its tiles, and a removed one gives them back") {
    tileSource.deliver(worldTile, 1);
    update({worldTile, northWest});
    maps[0].shown = false;
    CHECK(update({}).empty());
    CHECK(tileSource.requests.empty());
    maps[0].shown = true;
    CHECK(update({worldTile}).slotOf(worldTile));
    maps.clear();
    update({});
    CHECK(atlas.marks.empty());
}

TEST_CASE_METHOD(Paging, "tiles ahead come last, and only with slots to spare") {
    update({worldTile}, {northEast});
    CHECK(tileSource.requests == std::vector{worldTile, northEast});
    limits.largest.slots = 1;
    update({worldTile}, {northEast});
    CHECK(tileSource.requests == std::vector{worldTile});
}
