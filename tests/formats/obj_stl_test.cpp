#include <catch2/catch.hpp>
#include <numbers>
#include <numeric>

#include "formats/mesh/obj.hpp"
#include "formats/mesh/texture_set.hpp"
#include "formats/mesh/triangulation.hpp"
#include "support/mesh_checks.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;
using Catch::Contains;

namespace {

const std::string objSquare = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

double filledArea(const std::vector<glm::dvec3>& outline) {
    std::vector<uint32_t> polygon(outline.size());
    std::iota(polygon.begin(), polygon.end(), 0);
    std::vector<uint32_t> indices;
    REQUIRE(triangulate(polygon, outline, indices));
    REQUIRE(indices.size() == 3 * (outline.size() - 2));
    return areaOf(outline, indices);
}

std::string binaryStl(std::string title, uint32_t claimed, int facets) {
    title.resize(80, ' ');
    title += packed({claimed});
    for (int i = 0; i < facets; ++i) {
        title +=
            packed<float>({0, 0, 1, 0, 0, 0, 1, 0, -0.0F, 0, static_cast<float>(i + 1), 0}) + packed<uint16_t>({0});
    }
    return title;
}

}  // namespace

TEST_CASE("OBJ keeps every digit, and reads all forms of corner") {
    const MeshData mesh = readMeshFrom("a.obj",
                                       "v 5000000.123456789 +2e3 -.5 1\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\n"
                                       "f 1 2 3 # note\nf -3/-1 -2/1 -1/1\nf 1//1 2//1 \\\n3//1\nf 1/1/1 2/1/1 4/1/1\n"
                                       "l 1 2\nv 0 0 1\n");
    CHECK(mesh.positions[0] == glm::dvec3(5000000.123456789, 2000, -0.5));
    const std::vector<glm::dvec3> corners = cornersOf(mesh);
    REQUIRE(corners.size() == 12);
    for (size_t at = 0; at < 11; ++at) CHECK(corners[at] == mesh.positions[at % 3]);
    CHECK(corners[11] == glm::dvec3(0, 0, 1));
    CHECK(mesh.colours.empty());
}

TEST_CASE("OBJ text opens however it was saved") {
    const std::string clean = "v 0.5 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n";
    for (const std::string& saved :
         {replacedAll(clean, "\n", "\r\n"), replacedAll(clean, "\n", "\r"), asUtf16(clean), "\xEF\xBB\xBF" + clean,
          replacedAll(clean, " ", " \t"), clean + "\x1A", replacedAll(clean, ".", ","), "# in C:\\scans\\\n" + clean}) {
        CHECK(objHasFaces(*sourceOf("a.obj", saved)));
        CHECK(cornersOf(readMeshFrom("a.OBJ", saved)) == std::vector<glm::dvec3>{{0.5, 0, 0}, {1, 0, 0}, {1, 1, 0}});
    }
}

TEST_CASE("OBJ vertex colours may end at 1 or 255, or be absent on some") {
    CHECK(readMeshFrom("a.obj", "v 0 0 0\nv 1 0 0 1 0.2 0\nv 0 1 0\nf 1 2 3\n").colours ==
          std::vector<Rgba>{{255, 255, 255, 255}, {255, 51, 0, 255}, {255, 255, 255, 255}});
    CHECK(readMeshFrom("a.obj", "v 0 0 0 1 0 0\nv 1 0 0 90 0 0\nv 0 1 0 0 0 0\nf 1 2 3\n").colours[0][0] == 1);
}

TEST_CASE("OBJ textures are found however their names are written") {
    const ScratchFolder folder;
    folder.write("lib/Maps/Süd wall.PNG", encodePng(plainImage(2, 1, {9, 8, 7, 255})));
    const std::string name = GENERATE("Maps/Süd wall.PNG", ".\\maps\\süd WALL.png",
                                      "\"Maps/S\xFC"
                                      "d wall.PNG\"",
                                      "-s 1 1 -bm 0.5 -clamp on Maps/Süd wall.PNG", "C:\\job\\Maps\\Süd wall.PNG");
    folder.write("lib/My File.mtl", "newmtl Wall\nKd 0 0 0\nmap_Kd " + name + "\nnewmtl red\nKd 1 0.2 0\n");
    const MeshData mesh =
        readMeshFrom(folder, "a.obj",
                     "mtllib LIB\\my file.MTL\n" + objSquare +
                         "vt 0.25 1\nvt 0 0\nusemtl wall\nf 1/1 2/1 3/1\nusemtl red\nf 1/2 3/1 4/1\n");
    CHECK(mesh.warnings.empty());
    REQUIRE(mesh.parts.size() == 2);
    REQUIRE(mesh.parts[0].material.texture);
    CHECK(mesh.parts[0].material.texture->rgba[0] == 9);
    CHECK(mesh.parts[0].material.colour == Rgba{255, 255, 255, 255});
    CHECK(mesh.parts[1].material.colour == Rgba{255, 51, 0, 255});
    CHECK(mesh.uvs[mesh.indices[0]] == glm::vec2(0.25, 0));
    CHECK(mesh.uvs[mesh.indices[3]] == glm::vec2(0, 1));
}

TEST_CASE("a missing or damaged material or texture is a warning") {
    const ScratchFolder folder;
    const ScratchFolder elsewhere;
    folder.write("bad.png", "not a picture");
    const std::string outside = elsewhere.write("far.png", encodePng(plainImage(1, 1, {})));
    folder.write("a.mtl", "newmtl a\nmap_Kd " + outside + "\n");
    folder.write("b.mtl", "newmtl b\nmap_Kd bad.png\n");
    const std::string body = objSquare + "vt 0 0\nusemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 1 3 4\nusemtl c\nf 1 2 4\n";

    const MeshData mesh = readMeshFrom(folder, "a.obj", "mtllib a.mtl b.mtl\n" + body);
    CHECK(mentions(mesh.warnings, "far.png\" is missing"));
    CHECK(mentions(mesh.warnings, "bad.png"));
    CHECK(mentions(mesh.warnings, "material \"c\" is missing"));
    CHECK(readMeshFrom("a.obj", "mtllib gone.mtl\n" + body).warnings ==
          std::vector<std::string>{"The material file \"gone.mtl\" is missing."});
}

TEST_CASE("the largest textures are scaled down until all fit") {
    TextureSet textures;
    for (const int side : {64, 8, 33}) {
        textures.add(std::to_string(side),
                     [side] { return openBuffer("a.png", encodePng(plainImage(side, side, {10, 20, 30, 255}))); });
    }
    std::vector<std::string> warnings;
    Progress progress;
    const TextureSet::Images images = textures.decode(warnings, progress, {.maxSidePx = 64, .maxBytes = 6000});
    CHECK(images[0]->width == 32);
    CHECK(images[1]->width == 8);
    CHECK(images[2]->rgba == plainImage(17, 17, {10, 20, 30, 255}).rgba);
    CHECK(mentions(warnings, "at most 32 pixels"));
}

TEST_CASE("a damaged OBJ keeps what is whole, with a warning") {
    for (const char* end : {"f 1 3", "f 1/1 3/1 4", "v 1 2", "f 1 3 -"}) {
        const MeshData mesh = readMeshFrom("a.obj", objSquare + "vt 0 0\nf 1 2 3\n" + end);
        CHECK(mesh.indices.size() == 3);
        CHECK(mentions(mesh.warnings, "cut off in line 7"));
    }
    const MeshData mesh = readMeshFrom("a.obj", "v nan 0 1e999\n" + objSquare + "f 1 2 3\nf 2 3 4\n");
    CHECK(cornersOf(mesh) == std::vector<glm::dvec3>{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}});
    CHECK(mentions(mesh.warnings, "without a usable position"));
}

TEST_CASE("a bad OBJ is refused by name and cause") {
    const auto [content, cause] = GENERATE(table<std::string, std::string>({
        {"v 0 0 0\nf 1 2 99\n", "line 2 uses vertex 99"},
        {objSquare + "f 1 2 0\n", "line 5"},
        {objSquare + "f 1 2 -5\n", "line 5"},
        {objSquare + "f 1 2 99999999999\n", "line 5"},
        {objSquare + "vt 0 0\nf 1/1 2/1 3/2\n", "texture coordinate 2"},
        {"v 0 zero 0\n", "v 0 zero 0"},
        {objSquare + "f 1 2\n", "no triangles"},
        {"<html>Sign in</html>", "no faces"},
    }));
    CHECK_THROWS_WITH(readMeshFrom("bad.obj", content), Contains("bad.obj") && Contains(cause));
}

TEST_CASE("an OBJ of vertices alone is a cloud") {
    std::string text;
    for (int i = 0; i < 60000; ++i) text += "v " + std::to_string(i) + " 2 3 1 0.2 0\r\nvn 0 0 1\r\n";
    CHECK_FALSE(objHasFaces(*sourceOf("a.obj", text)));
    CHECK(objHasFaces(*sourceOf("a.obj", "f 1 2 3\n" + text)));
    const auto reader = openObjCloud(sourceOf("a.obj", text));
    const std::vector<FilePoint> points = allPointsOf(*reader);
    CHECK(reader->blockCount() > 1);
    REQUIRE(points.size() == 60000);
    CHECK(points.back().position == glm::dvec3(59999, 2, 3));
    CHECK(points.back().colour == std::array<uint16_t, 3>{255, 51, 0});
    CHECK_THROWS_WITH(openObjCloud(sourceOf("a.obj", "<html>")), Contains("a.obj") && Contains("no vertices"));
}

TEST_CASE("concave faces are filled exactly, in any plane and at map coordinates") {
    Random random(7);
    const auto anyDirection = [&] {
        return glm::normalize(glm::dvec3(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)));
    };
    for (int trial = 0; trial < 300; ++trial) {
        const glm::dvec3 across = anyDirection();
        const glm::dvec3 up = glm::normalize(glm::cross(across, anyDirection()));
        std::vector<double> radii(4 + random.below(30));
        for (double& radius : radii) radius = random.logBetween(1, 20);
        const double step = 2 * std::numbers::pi / static_cast<double>(radii.size());
        std::vector<glm::dvec3> star;
        double area = 0;
        for (size_t i = 0; i < radii.size(); ++i) {
            const double angle = step * static_cast<double>(i);
            star.push_back(glm::dvec3(5e5, 5e6, 0) + radii[i] * (across * std::cos(angle) + up * std::sin(angle)));
            area += radii[i] * radii[(i + 1) % radii.size()] * std::sin(step) / 2;
        }
        REQUIRE(filledArea(star) == Approx(area).epsilon(1e-7));
    }
}

TEST_CASE("faces with holes, straight runs and repeated corners are filled exactly, from any first corner") {
    auto [flat, area] = GENERATE(table<std::vector<glm::dvec2>, double>({
        {{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}, {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}}, 12},
        {{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}}, 3},
        {{{0, 0}, {3, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {2, 1}, {1, 1}, {1, 3}, {0, 3}, {0, 0}}, 7},
        {{{0, 0}, {1, 0}, {2, 0}, {3, 0}}, 0},
    }));
    std::vector<glm::dvec3> outline;
    for (const glm::dvec2& corner : flat) outline.emplace_back(corner.x, 5, corner.y);
    for (size_t turn = 0; turn < 2 * outline.size(); ++turn) {
        if (turn == outline.size()) std::ranges::reverse(outline);
        std::ranges::rotate(outline, outline.begin() + 1);
        CHECK(filledArea(outline) == Approx(area));
    }
}

TEST_CASE("text STL opens however it was saved") {
    const std::string clean =
        "solid a vertex\nfacet normal 0 0 1\n outer loop\n  vertex 0 0 0\n  vertex 1 0 0\n  vertex 0 1.0e0 0\n "
        "endloop\n"
        "endfacet\nendsolid a vertex\n";
    for (const std::string& saved : {clean, asUtf16(clean), "\xEF\xBB\xBF" + replacedAll(clean, "\n", "\r\n"),
                                     replacedAll(clean, "\n  vertex", " VERTEX")}) {
        const MeshData mesh = readMeshFrom("a.stl", saved);
        CHECK(cornersOf(mesh) == std::vector<glm::dvec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
        CHECK(mesh.warnings.empty());
    }
    const MeshData cut = readMeshFrom("a.stl", clean + clean.substr(0, 70));
    CHECK(cut.indices.size() == 3);
    CHECK(mentions(cut.warnings, "cut off"));
    CHECK_THROWS_WITH(readMeshFrom("a.stl", replacedAll(clean, "1 0 0", "1 0")), Contains("line 5"));
}

TEST_CASE("binary STL is told by content, and its count is not trusted") {
    const std::string title = GENERATE(std::string("solid part"), std::string(80, '\0'), asUtf16("a wide title"));
    const MeshData mesh = readMeshFrom("a.stl", binaryStl(title, 2, 2));
    CHECK(mesh.indices == std::vector<uint32_t>{0, 1, 2, 0, 1, 3});
    CHECK(mesh.warnings.empty());

    const MeshData cut = readMeshFrom("a.stl", binaryStl(title, 3, 3).substr(0, 200));
    CHECK(cut.indices.size() == 6);
    CHECK(mentions(cut.warnings, "cut off"));
    CHECK(readMeshFrom("a.stl", binaryStl(title, 0, 2)).indices.size() == 6);
    CHECK(readMeshFrom("a.stl", binaryStl(title, 2, 2) + "\r\n").indices.size() == 6);
    CHECK_THROWS_WITH(readMeshFrom("a.stl", binaryStl(title, UINT32_MAX, 0)),
                      Contains("a.stl") && Contains("holds no"));
}

TEST_CASE("a mesh file is told by its content before its name") {
    CHECK(readMeshFrom("download", "# made by hand\n" + objSquare + "f 1 2 3\n").format == "OBJ");
    CHECK(readMeshFrom("a.obj", binaryStl("", 1, 1)).format == "STL, binary");
    CHECK_THROWS_WITH(readMeshFrom("a.txt", "hello"), Contains("a.txt") && Contains("not an OBJ"));
}
