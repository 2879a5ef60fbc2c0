#include "models/cloud/cloud_index.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "made_clouds.hpp"
#include "models/cloud/cloud_spacing.hpp"
#include "models/trimmed_bounds.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::models;
using namespace geodrape::test;

namespace {

bool sameBox(const Box& a, const Box& b) {
    return a.min == b.min && a.max == b.max;
}

bool holds(const Box& box, const glm::dvec3& point) {
    return glm::clamp(point, box.min, box.max) == point;
}

Box extentOfAll(const std::vector<FilePoint>& points) {
    Box extent;
    for (const FilePoint& point : points) extent.include(point.position);
    return extent;
}

void addPoints(std::vector<FilePoint>& points, int count, const std::function<glm::dvec3(int)>& position) {
    for (int i = 0; i < count; ++i) points.push_back({.position = position(i)});
}

/// A cloud that is hard in one way. Each point's intensity is its number.
std::vector<FilePoint> awkwardCloud(const std::string& kind) {
    Random random(7);
    const auto anywhere = [&](double size) {
        return glm::dvec3(random.between(0, size), random.between(0, size), random.between(0, size));
    };
    std::vector<FilePoint> points = groundPoints(100, 0.5, 1);
    if (kind == "shuffled") {
        for (FilePoint& point : points) std::swap(point, points[random.below(points.size())]);
    } else if (kind == "strays") {
        addPoints(points, 1, [](int) { return glm::dvec3(0); });
        addPoints(points, 40, [&](int i) { return anywhere(std::pow(-10.0, i)); });
    } else if (kind == "copies") {
        addPoints(points, 9000, [](int) { return glm::dvec3(0); });
        addPoints(points, 4000, [](int) { return utmCorner + 10.0; });
    } else if (kind == "foliage") {
        addPoints(points, 8000, [&](int) { return utmCorner + anywhere(3); });
    } else if (kind == "line") {
        points.clear();
        addPoints(points, 9000, [](int i) { return glm::dvec3(-3, i * 0.01 - 40, 0); });
    } else if (kind == "single") {
        points.resize(1);
    }
    for (size_t i = 0; i < points.size(); ++i) points[i].intensity = static_cast<uint16_t>(i);
    return points;
}

std::set<std::array<double, 3>> cellsOf(const std::vector<glm::dvec3>& positions, double cell) {
    std::set<std::array<double, 3>> cells;
    for (const glm::dvec3& position : positions) {
        const glm::dvec3 at = glm::floor(position / cell);
        cells.insert({at.x, at.y, at.z});
    }
    return cells;
}

std::vector<double> spacingsOf(const std::vector<FilePoint>& points, double fallback) {
    FileChunk chunk;
    for (const FilePoint& point : points) chunk.positions.push_back(point.position);
    measureSpacing(chunk, glm::dvec3(1), fallback);
    std::vector<double> spacings;
    spacings.reserve(points.size());
    for (const PointAttributes& attributes : chunk.attributes.points) {
        spacings.push_back(chunk.spacing *
                           std::exp2((attributes.spacingCode - PointAttributes::evenSpacingCode) / 8.0));
    }
    return spacings;
}

bool allWithin(std::span<const double> values, double low, double high) {
    return std::ranges::all_of(values, [=](double value) { return value >= low && value <= high; });
}

Box trimmedBoundsOfAll(const std::vector<FilePoint>& points, size_t sampled) {
    std::vector<glm::dvec3> sample(sampled);
    for (size_t i = 0; i < sampled; ++i) sample[i] = points[i].position;
    return trimmedBoundsOf(sample, extentOfAll(points));
}

}  // namespace

TEST_CASE("every point is in exactly one leaf, within a tenth of a millimetre") {
    const std::string kind = GENERATE("ground", "shuffled", "strays", "copies", "foliage", "line", "single");
    const bool onDisk = GENERATE(true, false);
    CAPTURE(kind, onDisk);
    const std::vector<FilePoint> points = awkwardCloud(kind);
    CloudRig rig;
    rig.add("a.raw", points);
    if (!onDisk) rig.options.cacheDir.clear();
    const IndexedCloud cloud = rig.index();
    CHECK(rig.blocksRead == (points.size() + RawReader::blockPoints - 1) / RawReader::blockPoints);

    const FileChunk leaves = leafPoints(*cloud.tree);
    std::vector<int> found(points.size());
    double worst = 0;
    for (size_t i = 0; i < leaves.positions.size(); ++i) {
        const size_t number = leaves.attributes.points[i].intensity;
        ++found.at(number);
        worst = std::max(worst, glm::distance(leaves.positions[i], points[number].position));
    }
    CHECK(std::ranges::count(found, 1) == std::ssize(points));
    CHECK(worst < 1e-4);

    size_t faults = 0;
    walkTree(*cloud.tree, cloud.tree->roots(), [&](const TreeNode& node, const LoadedNode& loaded) {
        faults += node.weight != loaded.chunk.positions.size() || node.weight > rig.options.sizes.node;
        faults += !loaded.children.empty() && !(node.error > 0);
        for (const TreeNode& child : loaded.children) {
            faults += !holds(node.bounds, child.bounds.min) || !holds(node.bounds, child.bounds.max);
        }
    });
    CHECK(faults == 0);
}

TEST_CASE("a cloud of more buckets than one pass can sort loses no point") {
    CloudRig rig;
    rig.add("a.raw", awkwardCloud("shuffled"));
    rig.options.cacheDir.clear();
    rig.options.sizes.bucket = 10;
    std::multiset<int> numbers;
    for (const PointAttributes& attributes : leafPoints(*rig.index().tree).attributes.points)
        numbers.insert(attributes.intensity);
    CHECK(numbers.size() == 10'000);
    CHECK(std::ranges::adjacent_find(numbers) == numbers.end());
}

TEST_CASE("a coarse node has one point in each cell that its children have one in") {
    CloudRig rig;
    rig.add("a.raw", awkwardCloud(GENERATE("ground", "foliage")));
    const IndexedCloud cloud = rig.index();
    size_t coarseNodes = 0;
    walkTree(*cloud.tree, cloud.tree->roots(), [&](const TreeNode& node, const LoadedNode& loaded) {
        if (loaded.children.empty()) return;
        ++coarseNodes;
        std::vector<glm::dvec3> finer;
        for (const TreeNode& child : loaded.children) {
            std::ranges::copy(cloud.tree->load(child).chunk.positions, std::back_inserter(finer));
        }
        const auto cells = cellsOf(loaded.chunk.positions, node.error);
        CHECK(cells.size() == node.weight);
        CHECK((cells == cellsOf(finer, node.error)));
    });
    CHECK(coarseNodes > 8);
}

TEST_CASE("outliers do not make the first picture coarse, and noise stands for no ground") {
    std::vector<FilePoint> points = groundPoints(250, 1, 2);
    for (size_t i = 0; i < points.size(); i += 7) points[i].classification = 7;
    points.push_back({.position = {0, 0, 0}});
    const IndexedCloud cloud = indexPoints(points, {});
    size_t shown = 0;
    size_t noise = 0;
    for (const TreeNode& root : cloud.tree->roots()) {
        const FileChunk chunk = cloud.tree->load(root).chunk;
        CHECK(chunk.spacing < 5);
        shown += chunk.positions.size();
        noise += std::ranges::count(chunk.attributes.points, 7, &PointAttributes::classification);
    }
    CHECK(shown > 7000);
    CHECK(noise < shown / 20);
}

TEST_CASE("a cloud in degrees, or of a tiny thing, keeps its precision") {
    const auto [unit, axisScale] = GENERATE(std::pair(glm::dvec3(1 / 7e4, 1 / 1.1e5, 1), glm::dvec3(7e4, 1.1e5, 1)),
                                            std::pair(glm::dvec3(1e-7), glm::dvec3(1)));
    std::vector<FilePoint> points = awkwardCloud("ground");
    for (FilePoint& point : points) point.position *= unit;
    CloudRig rig;
    rig.add("a.raw", points);
    rig.options.axisScale = axisScale;
    const FileChunk leaves = leafPoints(*rig.index().tree);
    REQUIRE(leaves.positions.size() == points.size());
    double worst = 0;
    for (size_t i = 0; i < points.size(); ++i) {
        worst = std::max(
            worst, glm::length((leaves.positions[i] - points[leaves.attributes.points[i].intensity].position) / unit));
    }
    CHECK(worst < 1e-4);
}

TEST_CASE("the facts are measured over every point") {
    std::vector<FilePoint> points = groundPoints(100, 1, 3);
    glm::dvec3 offsets(0);
    for (size_t i = 0; i < points.size(); ++i) {
        points[i].classification = i % 4 == 0 ? 6 : 2;
        points[i].withheld = i % 100 == 0;
        points[i].intensity = i == 5 ? 65535 : 100 + i % 50;
        offsets += points[i].position - utmCorner;
    }
    CloudRig rig;
    rig.add("a.raw", points);
    for (const ModelFacts& facts : {measureCloud(rig.input, rig.progress), rig.index().facts, rig.index().facts}) {
        CHECK(facts.format == "raw");
        CHECK(facts.count == 10'000);
        CHECK(sameBox(facts.extent, extentOfAll(points)));
        CHECK(sameBox(facts.trimmedBounds, facts.extent));
        CHECK(glm::distance(facts.mean, utmCorner + offsets / 1e4) < 1e-8);
        CHECK(facts.classCounts[6] == 2500);
        CHECK(facts.classCounts[2] == 7500);
        CHECK(facts.withheldCount == 100);
        CHECK(facts.hasIntensity);
        CHECK(facts.intensityRange == std::array<uint16_t, 2>{100, 149});
        CHECK_FALSE(facts.hasColour);
    }
}

TEST_CASE("each file's colours are 8- or 16-bit by its own points") {
    const auto coloured = [](uint8_t classification, uint16_t red) {
        std::vector<FilePoint> points = groundPoints(40, 1, classification);
        for (FilePoint& point : points) point = {point.position, {red, 0, 0}, 0, classification};
        return points;
    };
    std::vector<FilePoint> darkThenBright = coloured(2, 200);
    darkThenBright.back().colour = {0x8000, 0, 0};
    darkThenBright.back().classification = 3;
    CloudRig rig;
    rig.add("eight.raw", coloured(1, 200));
    rig.add("sixteen.raw", darkThenBright);
    rig.add("none.raw", coloured(4, 0));

    const IndexedCloud cloud = rig.index();
    CHECK(cloud.facts.hasColour);
    std::set<std::pair<int, int>> reds;
    for (const PointAttributes& attributes : leafPoints(*cloud.tree).attributes.points)
        reds.emplace(attributes.classification, attributes.colour[0]);
    CHECK(reds == std::set<std::pair<int, int>>{{1, 200}, {2, 0}, {3, 128}, {4, 190}});
}

TEST_CASE("many files are one cloud, and its warnings name them") {
    CloudRig rig;
    for (int i = 0; i < 50; ++i) {
        rig.add(std::to_string(i) + ".raw", groundPoints(i == 3 ? 0 : 25, 1, i, utmCorner + 25.0 * i),
                i == 45 ? "?" : "");
    }
    for (const IndexedCloud& cloud : {rig.index(), rig.index()}) {
        CHECK(cloud.facts.format == "50 files of raw");
        CHECK(leafPoints(*cloud.tree).positions.size() == 49 * 625);
        CHECK(cloud.facts.warnings ==
              std::vector<std::string>{"3.raw: There are no points.", "45.raw: The last point is cut off."});
    }
}

TEST_CASE("a cloud with no points is refused by name") {
    CloudRig rig;
    rig.add("void.raw", {});
    CHECK_THROWS_WITH(rig.index(), Catch::EndsWith("void.raw: there are no points"));
    CHECK_THROWS_AS(measureCloud(rig.input, rig.progress), InputError);
    CHECK_THROWS_AS(indexPoints({}, {}), InputError);
}

TEST_CASE("the first preview spans the cloud, and the last has all its facts") {
    CloudRig rig;
    rig.add("a.raw", groundPoints(200, 1, 4));
    std::vector<IndexedCloud> previews;
    rig.options.onPreview = [&](IndexedCloud preview) { previews.push_back(std::move(preview)); };
    rig.index();
    REQUIRE(previews.size() >= 2);
    CHECK(previews.front().facts.extent.size().y > 150);
    CHECK(leafPoints(*previews.front().tree).positions.size() == previews.front().facts.count);
    CHECK(previews.back().facts.count == 40'000);
    CHECK(rig.progress.fraction() == Approx(1).margin(0.01));
}

TEST_CASE("the trimmed bounds leave out outliers and nothing else") {
    std::vector<FilePoint> points = groundPoints(60, 5, 5);
    const size_t ground = points.size();
    const Box clean = extentOfAll(points);
    SECTION("a mast stays, whether or not the sample has it") {
        addPoints(points, 30, [](int i) { return utmCorner + glm::dvec3(9, 9, i * 8); });
        CHECK(sameBox(trimmedBoundsOfAll(points, points.size()), extentOfAll(points)));
        CHECK(sameBox(trimmedBoundsOfAll(points, ground), extentOfAll(points)));
    }
    SECTION("a second site stays") {
        std::ranges::copy(groundPoints(20, 5, 6, utmCorner + 9000.0), std::back_inserter(points));
        CHECK(sameBox(trimmedBoundsOfAll(points, points.size()), extentOfAll(points)));
    }
    SECTION("a bird and any number of zeros go") {
        addPoints(points, 1, [](int) { return utmCorner + glm::dvec3(9, 9, 9000); });
        addPoints(points, GENERATE(1, 5000), [](int) { return glm::dvec3(0); });
        CHECK(sameBox(trimmedBoundsOfAll(points, points.size()), clean));
        CHECK(sameBox(trimmedBoundsOfAll(points, ground), clean));
    }
    SECTION("an outlier to the side does not lower the trimmed bounds") {
        addPoints(points, 1, [](int) { return glm::dvec3(0, 0, 420); });
        CHECK(sameBox(trimmedBoundsOfAll(points, points.size()), clean));
    }
}

TEST_CASE("spacing is measured on the surface, at any slope") {
    const double tilt = GENERATE(0.0, 0.7, 1.57);
    std::vector<FilePoint> points = groundPoints(60, 0.2, 6, glm::dvec3(0));
    for (FilePoint& point : points) {
        point.position = {point.position.x, point.position.y * std::cos(tilt), point.position.y * std::sin(tilt)};
    }
    CHECK(allWithin(spacingsOf(points, 1), 0.17, 0.25));
}

TEST_CASE("spacing follows the density, and stays small on wires and lone points") {
    std::vector<FilePoint> points = groundPoints(40, 0.05, 7);
    std::ranges::copy(groundPoints(30, 1, 8, utmCorner + glm::dvec3(40, 0, 0)), std::back_inserter(points));
    addPoints(points, 100, [](int i) { return utmCorner + glm::dvec3(0.03 * i, 0, 80); });
    addPoints(points, 4, [](int i) { return utmCorner * (0.2 * i); });
    const std::vector<double> all = spacingsOf(points, 0.1);
    const std::span spacings(all);
    CHECK(allWithin(spacings.first(1600), 0.04, 0.065));
    CHECK(allWithin(spacings.subspan(1600, 900), 0.8, 1.3));
    CHECK(allWithin(spacings.subspan(2500, 100), 0.027, 0.035));
    CHECK(allWithin(spacings.last(4), 0.04, 0.065));

    Random random(9);
    points.clear();
    addPoints(points, 300, [&](int) { return glm::dvec3(random.below(9000), random.below(9000), random.below(9000)); });
    const std::vector<double> scattered = spacingsOf(points, 0.1);
    CHECK(std::ranges::count_if(scattered, [](double spacing) { return spacing > 0.21; }) < 30);
    CHECK(allWithin(spacingsOf({points[0], points[1]}, 0.1), 0.1, 0.1));
}
