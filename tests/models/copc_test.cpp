#include <atomic>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "base/jobs.hpp"
#include "formats/las/las_reader.hpp"
#include "models/cloud/copc_tree.hpp"
#include "models/model_report.hpp"
#include "support/laz_writer.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {
namespace {

using Catch::Contains;

constexpr size_t rootPageAt = 469;

/// Stands for a server: it counts what is asked of it, and can fail.
class MeteredSource final : public ByteSource {
public:
    explicit MeteredSource(Bytes file) : file_(openBuffer("site.copc.laz", std::move(file))) {}

    const std::string& name() const override { return file_->name(); }
    uint64_t size() const override { return file_->size(); }
    void readInto(uint64_t offset, std::span<uint8_t> into) const override {
        if (down) throw InputError(name(), "the server is down");
        ++reads;
        bytes += into.size();
        file_->readInto(offset, into);
    }

    mutable std::atomic<size_t> reads = 0;
    mutable std::atomic<size_t> bytes = 0;
    bool down = false;

private:
    std::shared_ptr<const ByteSource> file_;
};

/// Dense towards one corner, so that many octants have points but no node. A point's intensity is its number.
std::vector<formats::FilePoint> sitePoints(size_t count, uint16_t brightest = 255) {
    Random random(count);
    std::vector<formats::FilePoint> points(count);
    for (size_t i = 0; i < count; ++i) {
        const glm::dvec3 spread(std::pow(random.between(0, 1), 3), random.between(0, 1), random.between(0, 0.1));
        points[i] = {.position = glm::dvec3(1000, 2000, 30) + glm::round(spread * 4000.0) / 8.0,
                     .colour = {brightest, 0, static_cast<uint16_t>(brightest / 2)},
                     .intensity = static_cast<uint16_t>(i),
                     .classification = static_cast<uint8_t>(i % 4 == 0 ? 6 : 2)};
    }
    return points;
}

Bytes copcOf(const std::vector<formats::FilePoint>& points, const CopcOptions& options = {}) {
    return writeCopc(points, {.format = 7, .scale = glm::dvec3(0.125)}, options);
}

std::vector<uint16_t> numbersIn(const models::FileChunk& chunk) {
    std::vector<uint16_t> numbers;
    numbers.reserve(chunk.attributes.points.size());
    for (const models::PointAttributes& attributes : chunk.attributes.points) numbers.push_back(attributes.intensity);
    std::ranges::sort(numbers);
    return numbers;
}

/// Holds each node to what ChunkTree promises, and returns the numbers of the points in the leaves.
std::vector<uint16_t> walk(const models::ChunkTree& tree, const models::TreeNode& node,
                           const std::vector<formats::FilePoint>& points) {
    const models::LoadedNode loaded = tree.load(node);
    std::vector<uint16_t> shown = numbersIn(loaded.chunk);
    std::vector<uint16_t> under;
    for (const models::TreeNode& child : loaded.children) {
        REQUIRE(child.error <= node.error);
        std::ranges::copy(walk(tree, child, points), std::back_inserter(under));
    }
    std::ranges::sort(under);
    if (loaded.children.empty()) under = shown;
    REQUIRE(std::ranges::includes(under, shown));
    REQUIRE(std::ranges::all_of(under, [&](uint16_t number) {
        return glm::clamp(points[number].position, node.bounds.min, node.bounds.max) == points[number].position;
    }));
    REQUIRE(std::ranges::equal(
        loaded.chunk.positions, loaded.chunk.attributes.points, {}, {},
        [&](const models::PointAttributes& attributes) { return points[attributes.intensity].position; }));
    REQUIRE(loaded.chunk.spacing > 0);
    return under;
}

void requireEveryPointOnce(const models::IndexedCloud& cloud, const std::vector<formats::FilePoint>& points) {
    const std::vector<uint16_t> numbers = walk(*cloud.tree, cloud.tree->roots().at(0), points);
    REQUIRE(std::ranges::equal(numbers, points, {}, {}, &formats::FilePoint::intensity));
}

models::IndexedCloud open(Bytes file) {
    return models::openCopc(openBuffer("site.copc.laz", std::move(file)), glm::dvec3(1));
}

}  // namespace

TEST_CASE("The leaves of a COPC tree hold every point once, and children all that their parent does") {
    const std::vector<formats::FilePoint> points = sitePoints(3000);
    const CopcOptions options =
        GENERATE(CopcOptions{5000, 2}, CopcOptions{100, 9}, CopcOptions{10, 1}, CopcOptions{10, 2});
    requireEveryPointOnce(open(copcOf(points, options)), points);
}

TEST_CASE("A small COPC file's facts are exact, and its colour depth is found") {
    const std::vector<formats::FilePoint> points = sitePoints(1000, GENERATE(200, 200 * 256));
    const models::IndexedCloud cloud = open(copcOf(points));
    CHECK_FALSE(cloud.facts.estimated);
    CHECK(cloud.facts.format == "COPC, LAZ 1.4, point format 7");
    CHECK(cloud.facts.count == 1000);
    CHECK(cloud.facts.classCounts[6] == 250);
    CHECK(cloud.facts.extent.max == extentOf(points).max);
    CHECK(cloud.facts.warnings.empty());
    CHECK(cloud.tree->load(cloud.tree->roots()[0]).chunk.attributes.points[0].colour ==
          std::array<uint8_t, 3>{200, 0, 100});
}

TEST_CASE("A large COPC file opens from its top, and a node then costs one read and its page another") {
    const std::vector<formats::FilePoint> points = sitePoints(60'000);
    const auto source = std::make_shared<MeteredSource>(copcOf(points, {.nodePoints = 10'000, .pageLevels = 1}));
    const models::IndexedCloud cloud = models::openCopc(source, glm::dvec3(1));
    CHECK(source->reads <= 4);
    CHECK(source->bytes < source->size() / 2);
    CHECK(cloud.facts.estimated);
    CHECK(cloud.facts.warnings.empty());
    CHECK(cloud.facts.count == 60'000);
    CHECK(cloud.facts.classCounts[6] == 15'000);
    CHECK(cloud.facts.extent.min == extentOf(points).min);
    CHECK(cloud.facts.extent.max == extentOf(points).max);

    source->reads = 0;
    const std::vector<models::TreeNode> children = cloud.tree->load(cloud.tree->roots()[0]).children;
    CHECK(source->reads == 0);

    source->down = true;
    CHECK_THROWS_WITH(cloud.tree->load(children[0]), Contains("the server is down"));
    source->down = false;
    parallelFor(children.size(), [&](size_t i, unsigned) { cloud.tree->load(children[i]); });
    CHECK(source->reads == 2 * children.size());
}

TEST_CASE("A COPC node that is sparser than its file says has the larger error") {
    Bytes file = copcOf(sitePoints(1000), {.nodePoints = 100});
    storeLittle(&file[rootPageAt - 8], 0.5);
    CHECK(open(file).tree->roots()[0].error == Approx(500 / 10).epsilon(0.05));
}

TEST_CASE("Wrong bounds in a COPC header hide no point") {
    const std::vector<formats::FilePoint> points = sitePoints(3000);
    Bytes file = copcOf(points, {.nodePoints = 10});
    storeLittle(&file[179], std::array<double, 6>{});
    const models::IndexedCloud cloud = open(file);
    REQUIRE(cloud.facts.estimated);
    CHECK_THAT(cloud.facts.warnings.at(0), Contains("bounds"));
    requireEveryPointOnce(cloud, points);
}

TEST_CASE("COPC that has lost its hierarchy is still LAZ") {
    Bytes file = copcOf(sitePoints(500));
    CHECK(models::isCopc(*openBuffer("a", file)));
    CHECK_FALSE(models::isCopc(*openBuffer("a", writeLaz(sitePoints(500), {.format = 7}))));
    CHECK_FALSE(models::isCopc(*openBuffer("a", {})));
    SECTION("cut off") {
        file.resize(file.size() - 40);
    }
    SECTION("dropped by a tool") {
        storeLittle<uint32_t>(&file[243], 0);
    }
    CHECK_FALSE(models::isCopc(*openBuffer("a", file)));
    CHECK(formats::openLas(openBuffer("a", file))->header().expectedPoints == 500);
}

TEST_CASE("A remote COPC file is reported from its top, and a local one from every point") {
    const Bytes file = copcOf(sitePoints(60'000), {.nodePoints = 10'000, .pageLevels = 1});
    auto source = std::make_shared<MeteredSource>(file);
    Progress progress;
    const models::OpenContext context{"", progress, [&](const std::string&) { return source; }};
    const auto report = [&](const std::string& path) {
        return models::reportModel({.files = {path}, .placing = {.origin = geo::Geodetic{50, 4}}}, context);
    };
    const std::vector remote{report("http://127.0.0.1/site.copc.laz")};
    CHECK(source->bytes < source->size());
    CHECK(remote[0].model.facts.count == 60'000);
    CHECK_THAT(models::modelJson(remote[0]).dump(), Contains(R"("estimated":true)"));
    CHECK_THAT(models::modelText(remote[0]), Contains("are estimates"));

    ScratchFolder folder;
    const models::ModelReport local = report(folder.write("site.copc.laz", file));
    CHECK_FALSE(local.model.facts.estimated);
    CHECK(remote[0].bounds.value().eastDeg == Approx(local.bounds.value().eastDeg).margin(1e-5).epsilon(0));
    CHECK(remote[0].heightsM[1] == Approx(local.heightsM[1]).margin(0.5));
}

TEST_CASE("A local COPC file with a damaged hierarchy is indexed as plain LAZ") {
    Bytes file = copcOf(sitePoints(3000), {.nodePoints = 10, .pageLevels = 1});
    ScratchFolder folder;
    Progress progress;
    const auto facts = [&] {
        return models::openModel({.files = {folder.write("a.copc.laz", file)}}, {"", progress}).facts;
    };
    REQUIRE(facts().warnings.empty());
    const auto rootPage = loadLittle<uint64_t>(&file[rootPageAt]);
    SECTION("in its first page") {
        storeLittle<int32_t>(&file[rootPage + 32], 32);
    }
    SECTION("in a count") {
        storeLittle<int32_t>(&file[rootPage + 28], 0);
    }
    SECTION("in a page that is read only on coming close") {
        const auto evlrBody = loadLittle<uint64_t>(&file[235]) + 60;
        storeLittle<int32_t>(&file[rootPage == evlrBody ? file.size() - 32 : evlrBody], 32);
    }
    const models::ModelFacts repaired = facts();
    CHECK(repaired.count == 3000);
    CHECK_THAT(repaired.warnings.at(0), Contains("plain LAZ"));
}

TEST_CASE("A damaged COPC octree is refused by name and cause") {
    Bytes file = copcOf(sitePoints(500));
    uint8_t* root = &file[loadLittle<uint64_t>(&file[rootPageAt])];
    std::string cause = "hierarchy of its octree is damaged";
    SECTION("a page that points to itself") {
        storeLittle<int32_t>(root + 28, -1);
    }
    SECTION("a cell outside the cube") {
        storeLittle<int32_t>(root + 32 + 4, 2);
    }
    SECTION("a level past the limit") {
        storeLittle<int32_t>(root + 32, 32);
    }
    SECTION("a huge node") {
        storeLittle(root + 28, INT32_MAX);
        cause = "more than 4000000 points";
    }
    SECTION("a node outside the file") {
        storeLittle(root + 16, UINT64_MAX - 5);
        cause = "cut off or damaged";
    }
    SECTION("a cube that is no number") {
        storeLittle(&file[rootPageAt - 16], std::nan(""));
        cause = "not usable numbers";
    }
    CHECK_THROWS_WITH(open(file), Contains("site.copc.laz: ") && Contains(cause));
}

}  // namespace geodrape::test
