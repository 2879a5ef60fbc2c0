#include <catch2/catch.hpp>

#include "render/fake_sparse_driver.hpp"
#include "render/gl_objects.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::scene;
using namespace geodrape::render;
using test::difference;
using test::FakeSparseDriver;
using test::SparseTraits;

namespace {

/// Its tiles are each of one colour, so the picture does not depend on how many mips the atlas has.
struct SparseStage : test::Stage {
    SparseStage() {
        scene.settings.detail.filtering = Filtering::Trilinear;
        scene.settings.cache.atlasSlots = 40;
        addZoomMap();
        lookFrom(0);
    }

    void lookFrom(int step) { scene.camera = {{48 + step * 0.3, 16, 300}, 0, -20}; }

    Image plainPicture() {
        scene.settings.cache.sparseAtlas = false;
        Image image = picture();
        REQUIRE_FALSE(renderer.atlasStatus().sparse);
        scene.settings.cache.sparseAtlas = true;
        return image;
    }
};

}  // namespace

TEST_CASE("the sparse atlas keeps the extension's rules, and its pages follow its slots") {
    const auto [traits, levels, pagesPerSlot] = GENERATE(table<SparseTraits, int, size_t>({
        {{{{128, 128, 1}}}, 2, 4 + 1},
        {{{{128, 128, 1}}, true}, 4, 4 + 1},
        {{{{256, 64, 1}}}, 1, 4},
        {{{{256, 256, 1}}, true}, 4, 1},
        {{{{512, 512, 1}, {32, 32, 16}, {128, 128, 1}, {64, 64, 1}}}, 3, 16 + 4 + 1},
        {{{{32, 32, 1}}}, 4, 64 + 16 + 4 + 1},
    }));
    CAPTURE(levels, pagesPerSlot);
    test::testDriver();
    const FakeSparseDriver driver(traits);
    SparseStage stage;
    const auto pagesFollowSlots = [&, each = pagesPerSlot] {
        return driver.committedPages() == each * stage.planner.mapStats().pager.slotsUsed;
    };

    for (int step = 3; step >= 0; --step) {
        stage.lookFrom(step);
        stage.picture();
        REQUIRE(pagesFollowSlots());
    }
    CHECK(stage.planner.mapStats().pager.evictions > 0);
    CHECK(stage.renderer.atlasStatus().sparse);
    CHECK(stage.renderer.atlasStatus().mipLevels == levels);
    stage.renderer.drawAtlasPreview(64);

    // To plain storage and back, the tiles go along.
    const Image sparse = stage.picture();
    const uint64_t uploads = stage.planner.mapStats().pager.uploads;
    CHECK(difference(sparse, stage.plainPicture()) <= 1);
    CHECK(driver.committedPages() == 0);
    stage.scene.camera.headingDeg += 1e-9;
    CHECK(difference(sparse, stage.picture()) <= 1);
    CHECK(stage.planner.mapStats().pager.uploads == uploads);
    CHECK(pagesFollowSlots());

    stage.scene.settings.cache.atlasSlots = 12;
    stage.picture();
    CHECK(pagesFollowSlots());
    stage.scene.maps.clear();
    stage.picture();
    CHECK(driver.committedPages() == 0);
    CHECK_THAT(driver.violations(), Catch::Equals(std::vector<std::string>()));
}

TEST_CASE("where sparse storage cannot serve, plain storage takes over and the picture is the same") {
    const auto [traits, cause] = GENERATE(table<SparseTraits, std::string>({
        {SparseTraits(), "page sizes"},
        {{{{512, 256, 1}, {64, 64, 4}}}, "page sizes"},
        {{{{128, 128, 1}}, false, 32}, "could not commit"},
        {{{{256, 256, 1}}, false, SIZE_MAX, std::chrono::milliseconds(60)}, "too slowly"},
    }));
    test::testDriver();
    const FakeSparseDriver driver(traits);
    SparseStage stage;
    const Image image = stage.picture();
    CHECK_FALSE(stage.renderer.atlasStatus().sparse);
    CHECK_THAT(stage.renderer.atlasStatus().sparseUnavailableReason, Catch::Contains(cause));
    CHECK(driver.committedPages() == 0);
    stage.planner.clearTiles();
    CHECK(difference(image, stage.plainPicture()) <= 1);
    CHECK_THAT(driver.violations(), Catch::Equals(std::vector<std::string>()));
}

TEST_CASE("the fake driver notices what the specification forbids") {
    test::testDriver();
    const FakeSparseDriver driver({{{128, 128, 1}}});
    const GlTexture texture = makeTexture(GL_TEXTURE_2D_ARRAY);
    glTextureParameteri(texture.name(), GL_TEXTURE_SPARSE_ARB, GL_TRUE);
    glTextureStorage3D(texture.name(), 3, GL_RGBA8, 256, 256, 2);
    glTextureParameteri(texture.name(), GL_VIRTUAL_PAGE_SIZE_INDEX_ARB, 0);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture.name());
    glTexPageCommitmentARB(GL_TEXTURE_2D_ARRAY, 0, 64, 0, 0, 128, 100, 1, GL_TRUE);
    const uint32_t texel = 0;
    glTextureSubImage3D(texture.name(), 0, 0, 0, 1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
    CHECK(driver.violations() ==
          std::vector<std::string>{"a level of the array is not whole pages",
                                   "a sparse parameter is set after the storage", "an offset is not whole pages",
                                   "a size overruns, or ends inside a page", "an upload goes to uncommitted pages"});
}
