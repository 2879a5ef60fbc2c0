#include "models/mesh/mesh_tree.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <numbers>
#include <set>

#include "models/mesh/mesh_distance.hpp"
#include "models/mesh/mesh_flips.hpp"
#include "support/mesh_checks.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::models;
using namespace geodrape::test;

namespace {

constexpr MeshTreeSizes smallNodes{.leafTriangles = 512, .innerTriangles = 256};
/// No level has edges of over 1/32 of the extent, so even the coarsest has some thousands of triangles.
constexpr uint32_t fewTriangles = 6000;
const glm::dvec3 meshOrigin(500000, 5000000, 300);

using Shape = std::function<glm::dvec3(int column, int row)>;
using Place = std::array<double, 3>;
using Edge = std::array<Place, 2>;

/// A sheet of cells in tiles, which share no vertices and have UVs of their own. Tiles of one cell are all but a soup.
MeshData sheet(int cells, int tileCells, const Shape& shape) {
    MeshData mesh;
    for (int tile = 0; tile < cells / tileCells * (cells / tileCells); ++tile) {
        const glm::ivec2 corner = glm::ivec2(tile % (cells / tileCells), tile / (cells / tileCells)) * tileCells;
        for (int row = 0; row <= tileCells; ++row) {
            for (int column = 0; column <= tileCells; ++column) {
                const auto at = static_cast<uint32_t>(mesh.positions.size());
                const uint32_t above = at + tileCells + 1;
                mesh.positions.push_back(meshOrigin + shape(corner.x + column, corner.y + row));
                mesh.uvs.push_back(glm::vec2(column, row) / static_cast<float>(tileCells));
                if (row == tileCells || column == tileCells) continue;
                mesh.indices.insert(mesh.indices.end(), {at, at + 1, above + 1, at, above + 1, above});
            }
        }
    }
    mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
    return mesh;
}

/// It is closed, so every open edge is a crack.
Shape bumpyRing(int cells, double ripple) {
    return [=](int column, int row) {
        const glm::dvec2 angle = glm::dvec2(column % cells, row % cells) * (2 * std::numbers::pi / cells);
        const double tube = 10 + ripple * std::sin(9 * angle.x) * std::cos(7 * angle.y);
        const double radius = 100 + tube * std::cos(angle.y);
        return glm::dvec3(radius * std::cos(angle.x), radius * std::sin(angle.x), tube * std::sin(angle.y));
    };
}

glm::dvec3 flat(int column, int row) {
    return {column, row, 0};
}

MeshData textured(MeshData mesh) {
    mesh.parts[0].material.texture = std::make_shared<Image>(plainImage(2, 2, {200, 100, 50, 255}));
    return mesh;
}

struct Node {
    TreeNode facts;
    FileChunk chunk;
    std::vector<Node> children;
};

Node loadAll(const ChunkTree& tree, const TreeNode& facts) {
    LoadedNode loaded = tree.load(facts);
    Node node{facts, std::move(loaded.chunk), {}};
    for (const TreeNode& child : loaded.children) node.children.push_back(loadAll(tree, child));
    return node;
}

Node treeOf(MeshData mesh, const MeshTreeSizes& sizes = smallNodes, const glm::dvec3& axisScale = glm::dvec3(1)) {
    Progress progress;
    const auto tree = buildMeshTree(std::move(mesh), axisScale, progress, sizes);
    REQUIRE(tree->roots().size() == 1);
    return loadAll(*tree, tree->roots().front());
}

void forNodes(const Node& node, const std::function<void(const Node&)>& visit) {
    visit(node);
    for (const Node& child : node.children) forNodes(child, visit);
}

/// The edges that no triangle runs along the other way, by position.
class OpenEdges {
public:
    void add(const FileChunk& chunk) {
        const std::vector<uint32_t>& indices = chunk.attributes.indices;
        const auto place = [&](size_t at) { return std::bit_cast<Place>(chunk.positions[indices[at]]); };
        for (size_t at = 0; at < indices.size(); ++at) add({place(at), place(at % 3 == 2 ? at - 2 : at + 1)});
    }
    void add(const Edge& edge) {
        if (const auto twin = edges.find({edge[1], edge[0]}); twin != edges.end()) {
            edges.erase(twin);
        } else if (edge[0] != edge[1]) {
            edges.insert(edge);
        }
    }

    std::multiset<Edge> edges;
};

double longestEdge(const FileChunk& chunk, const glm::dvec3& axisScale = glm::dvec3(1)) {
    const std::vector<uint32_t>& indices = chunk.attributes.indices;
    double longest = 0;
    for (size_t at = 0; at < indices.size(); ++at) {
        const glm::dvec3 step = chunk.positions[indices[at]] - chunk.positions[indices[at % 3 == 2 ? at - 2 : at + 1]];
        longest = std::max(longest, glm::length(step * axisScale));
    }
    return longest;
}

double farthestDistance(const std::vector<glm::dvec3>& points, const std::vector<glm::dvec3>& vertices,
                        const std::vector<uint32_t>& indices) {
    std::vector<SurfaceDistance::Triangle> surface(indices.size() / 3);
    for (size_t at = 0; at < indices.size(); ++at) surface[at / 3][at % 3] = vertices[indices[at]];
    SurfaceDistance distance(std::move(surface));
    double farthest = 0;
    for (const glm::dvec3& point : points) farthest = distance.to(point, farthest);
    return farthest;
}

}  // namespace

TEST_CASE("no cut through a mesh tree has a crack") {
    const int tileCells = GENERATE(96, 24, 1);
    MeshData mesh = sheet(96, tileCells, bumpyRing(96, 0.5));
    const Node root = treeOf(GENERATE(false, true) ? textured(mesh) : mesh);
    std::map<uint64_t, OpenEdges> borders;
    forNodes(root, [&](const Node& node) { borders[node.facts.id].add(node.chunk); });
    REQUIRE(borders.size() > 50);
    CHECK(root.facts.weight < mesh.indices.size() / 3 / 3);

    Random random(tileCells);
    for (int trial = 0; trial < 8; ++trial) {
        OpenEdges cut;
        const std::function<void(const Node&)> draw = [&](const Node& node) {
            if (node.children.empty() || random.below(4) == 0) {
                for (const Edge& edge : borders[node.facts.id].edges) cut.add(edge);
            } else {
                std::ranges::for_each(node.children, draw);
            }
        };
        draw(root);
        REQUIRE(cut.edges.empty());
    }
}

TEST_CASE("a node's box, weight and error hold for all that is under it") {
    const MeshData mesh = sheet(64, 64, bumpyRing(64, 2));
    double leafArea = 0;
    forNodes(treeOf(mesh), [&](const Node& node) {
        CHECK(node.facts.weight == node.chunk.attributes.indices.size() / 3);
        if (node.children.empty()) leafArea += areaOf(node.chunk.positions, node.chunk.attributes.indices);
        std::vector<glm::dvec3> below;
        forNodes(node, [&](const Node& other) {
            CHECK(other.facts.error <= node.facts.error);
            if (other.children.empty())
                below.insert(below.end(), other.chunk.positions.begin(), other.chunk.positions.end());
        });
        Box box;
        for (const glm::dvec3& position : below) box.include(position);
        CHECK((box.min == node.facts.bounds.min && box.max == node.facts.bounds.max));
        const double deviation = farthestDistance(below, node.chunk.positions, node.chunk.attributes.indices);
        CHECK(deviation <= node.facts.error + 1e-4);
        CHECK(node.facts.error <= 4 * deviation);
    });
    CHECK(leafArea == Approx(areaOf(mesh.positions, mesh.indices)));
}

TEST_CASE("distances are measured to faces, edges and corners") {
    const std::vector<glm::dvec3> corners{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}};
    const auto distance = [&](glm::dvec3 point, const std::vector<uint32_t>& indices = {0, 1, 2}) {
        return farthestDistance({point}, corners, indices);
    };
    CHECK(distance({1, 1, -2}) == 2);
    CHECK(distance({2, -3, 4}) == 5);
    CHECK(distance({7, -4, 0}) == 5);
    CHECK(distance({2, 3, 0}, {0, 1, 1}) == 3);

    const MeshData ground = sheet(23, 23, flat);
    Random random(3);
    for (int trial = 0; trial < 100; ++trial) {
        const glm::dvec3 point(random.between(-9, 30), random.between(-9, 30), random.between(-3, 3));
        const double expected = glm::distance(point, glm::clamp(point, glm::dvec3(0), glm::dvec3(23, 23, 0)));
        REQUIRE(farthestDistance({meshOrigin + point}, ground.positions, ground.indices) == Approx(expected));
    }
}

TEST_CASE("coarse levels keep UVs and materials") {
    MeshData mesh = textured(sheet(96, 96, flat));
    const uint32_t half = mesh.parts[0].indexCount /= 2;
    mesh.parts.push_back({half, half, {{1, 2, 3, 255}}});
    const Node root = treeOf(mesh, {2048, 1024});
    const VertexAttributes& attributes = root.chunk.attributes;
    REQUIRE(attributes.parts.size() == 2);
    CHECK(attributes.parts[0].material.texture == mesh.parts[0].material.texture);
    CHECK(attributes.parts[1].material.colour == Rgba{1, 2, 3, 255});
    bool allRight = true;
    for (size_t at = 0; at < attributes.indices.size(); ++at) {
        const glm::vec2 local(root.chunk.positions[attributes.indices[at]] - meshOrigin);
        allRight = allRight && (at < attributes.parts[1].firstIndex ? local.y <= 48 : local.y >= 48) &&
                   (local.y > 48 || glm::distance(attributes.uvs[attributes.indices[at]], local / 96.0F) < 1e-5);
    }
    CHECK(allRight);
}

TEST_CASE("where seams are too many to keep, coarse levels bake the texture into vertex colours") {
    const Node root = treeOf(textured(sheet(96, 2, flat)));
    CHECK(root.facts.weight < fewTriangles);
    CHECK_FALSE(root.chunk.attributes.parts.at(0).material.texture);
    CHECK(root.chunk.attributes.colours == std::vector(root.chunk.positions.size(), Rgba{200, 100, 50, 255}));
    CHECK(root.facts.error > 0.5);
}

TEST_CASE("flat ground is exact at every level, unless it is painted, and keeps short edges") {
    MeshData mesh = sheet(128, 128, flat);
    const Node plain = treeOf(mesh);
    CHECK(plain.facts.error < 1e-3);
    CHECK(plain.facts.weight < fewTriangles);
    CHECK(longestEdge(plain.chunk) < 128 * std::numbers::sqrt2 / 31);
    CHECK(areaOf(plain.chunk.positions, plain.chunk.attributes.indices) == Approx(128 * 128).epsilon(0.05));

    for (size_t vertex = 0; vertex < mesh.positions.size(); ++vertex)
        mesh.colours.push_back({static_cast<uint8_t>(vertex)});
    CHECK(treeOf(mesh).facts.error > 0.5);
}

TEST_CASE("blocks on rough ground keep their corners") {
    const auto town = [](int column, int row) {
        return glm::dvec3(column, row,
                          Random(column * 1000 + row).between(0, 0.1) + 8 * (column / 20 % 2) * (row / 20 % 2));
    };
    CHECK(treeOf(sheet(120, 120, town), {2048, 1024}).facts.error < 2.5);
}

TEST_CASE("a flat sheet keeps its corners through many levels") {
    CHECK(treeOf(sheet(200, 200, flat), {2048, 1024}).facts.error < 1e-3);
}

TEST_CASE("a triangle with no area is flipped away, and a bent pair is left alone") {
    std::vector<uint32_t> indices{0, 1, 2, 2, 3, 0};
    const std::vector<glm::vec3> bent{{0, 0, 0}, {2, -1, 1}, {4, 0, 0}, {2, 1, 1}};
    flipLongEdges(indices, bent, 1, 0.01);
    CHECK(indices == std::vector<uint32_t>{0, 1, 2, 2, 3, 0});
    const std::vector<glm::vec3> withNeedle{{0, 0, 0}, {2, 0, 0}, {4, 0, 0}, {2, 9, 0}};
    flipLongEdges(indices, withNeedle, 100, 0.01);
    CHECK(indices == std::vector<uint32_t>{3, 1, 2, 1, 3, 0});
}

TEST_CASE("loose and tangled pieces become coarse too") {
    Random random(11);
    const bool tangled = GENERATE(false, true);
    MeshData mesh;
    for (uint32_t piece = 0; piece < 3000; ++piece) {
        const glm::dvec3 centre(random.between(0, 100), random.between(0, 100), 0);
        for (int corner = 0; corner < 7; ++corner) {
            mesh.positions.push_back(centre +
                                     glm::dvec3(random.between(0, 2), random.between(0, 2), random.between(0, 2)));
        }
        // With every triangle that its corners can make with the first, no edge of a piece can collapse.
        for (uint32_t b = 1; b < 7; ++b) {
            for (uint32_t c = b + 1; c < (tangled ? 7 : std::min(b + 2, 7U)); ++c) {
                mesh.indices.insert(mesh.indices.end(), {7 * piece, 7 * piece + b, 7 * piece + c});
            }
        }
    }
    mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
    const Node root = treeOf(mesh, {2048, 1024});
    CHECK(root.facts.weight < fewTriangles);
    CHECK(root.facts.error < 30);
}

TEST_CASE("a node may have more vertices to keep than it has triangles") {
    Random random(5);
    MeshData mesh = sheet(9, 9, flat);
    mesh.indices.resize(mesh.parts[0].indexCount = 3 * 15);
    for (uint32_t& index : mesh.indices) index = random.below(100);
    const Node root = treeOf(mesh, {4, 2});
    CHECK(root.children.size() == 4);
    CHECK(root.facts.weight == root.chunk.attributes.indices.size() / 3);
}

TEST_CASE("huge triangles are split evenly, without T-junctions") {
    const glm::dvec3 axisScale(1, 0.6, 1);
    const Node root = treeOf(textured(sheet(1, 1, flat)), {}, axisScale);
    CHECK(root.children.empty());
    CHECK(root.facts.weight < fewTriangles);
    CHECK(longestEdge(root.chunk, axisScale) < std::hypot(1, 0.6) / 31);
    CHECK(areaOf(root.chunk.positions, root.chunk.attributes.indices) == Approx(1));
    CHECK(std::ranges::equal(root.chunk.attributes.uvs, root.chunk.positions, {}, {},
                             [](glm::dvec3 position) { return glm::vec2(position - meshOrigin); }));
    OpenEdges open;
    open.add(root.chunk);
    double outline = 0;
    for (const Edge& edge : open.edges) outline += std::hypot(edge[0][0] - edge[1][0], edge[0][1] - edge[1][1]);
    CHECK(outline == Approx(4));
}

TEST_CASE("a mesh of long slivers is split only as far as is cheap") {
    const Node root =
        treeOf(sheet(40, 40, [](int column, int row) { return glm::dvec3(column % 2 * 100, row, column); }), {});
    CHECK(root.facts.weight < 3200 + 8200);
}

TEST_CASE("a mesh with no area builds, and a cancelled one does not") {
    const MeshData mesh = sheet(40, 40, [](int, int) { return glm::dvec3(0); });
    forNodes(treeOf(mesh), [](const Node& node) { CHECK(node.facts.error < 1e-9); });
    Progress progress;
    progress.cancel();
    CHECK_THROWS_AS(buildMeshTree(mesh, glm::dvec3(1), progress), Cancelled);
}

TEST_CASE("a mesh's facts count every vertex, and its trimmed bounds only those that are drawn") {
    MeshData mesh = sheet(2, 2, flat);
    mesh.positions.push_back(meshOrigin + glm::dvec3(1, 1, 1000));
    mesh.warnings = {"Something is missing."};
    const ModelFacts facts = measureMesh(mesh);
    CHECK(facts.count == 8);
    CHECK(facts.extent.max == meshOrigin + glm::dvec3(2, 2, 1000));
    CHECK(facts.trimmedBounds.max == meshOrigin + glm::dvec3(2, 2, 0));
    CHECK(facts.mean == meshOrigin + glm::dvec3(1, 1, 100));
    CHECK(facts.warnings == mesh.warnings);
    CHECK_FALSE(facts.hasColour);
    CHECK(measureMesh(textured(mesh)).hasColour);
}
