#include "formats/mesh/ply.hpp"

#include <catch2/catch.hpp>

#include "support/mesh_checks.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;
using Catch::Contains;

namespace {

/// Writes the same records in any of the three encodings.
class PlyWriter {
public:
    PlyWriter(const std::string& encoding, const std::string& elements)
        : text("ply\nformat " + encoding + " 1.0\n" + elements + "end_header\n"), encoding_(encoding) {}

    template <class... Values>
    void record(Values... values) {
        (add(values), ...);
        if (encoding_ == "ascii") text += '\n';
    }

    std::string text;

private:
    template <class Value>
    void add(Value value) {
        std::string bytes = encoding_ == "ascii" ? std::to_string(value) + " " : packed({value});
        if (encoding_ == "binary_big_endian") std::ranges::reverse(bytes);
        text += bytes;
    }

    std::string encoding_;
};

auto anyEncoding() {
    return Catch::Generators::values<std::string>({"ascii", "binary_little_endian", "binary_big_endian"});
}

std::string vertexElement(uint64_t count) {
    return "element vertex " + std::to_string(count) + "\nproperty double x\nproperty double y\nproperty double z\n";
}

std::string faceElement(int count) {
    return "element face " + std::to_string(count) + "\nproperty list uchar int vertex_indices\n";
}

std::string textPly(const std::string& elements, const std::string& body) {
    return PlyWriter("ascii", elements).text + body;
}

std::vector<FilePoint> pointsOf(const std::string& file) {
    return allPointsOf(*openPlyCloud(sourceOf("a.ply", file)));
}

constexpr const char* squareVertices = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n";

}  // namespace

TEST_CASE("a PLY mesh reads alike in all encodings, among lists and other elements") {
    PlyWriter ply(
        GENERATE(anyEncoding()),
        "element camera 1\nproperty list ushort float lens\n" + vertexElement(4) +
            "property list uchar short links\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n" +
            faceElement(1) + "element edge 1\nproperty int from\n");
    using Byte = uint8_t;
    ply.record(uint16_t{2}, 1.5F, 2.5F);
    ply.record(500000.125, 5e6, -3.0, Byte{1}, int16_t{-7}, Byte{1}, Byte{0}, Byte{1});
    ply.record(500002.125, 5e6, -3.0, Byte{0}, Byte{1}, Byte{1}, Byte{1});
    ply.record(500002.125, 5000003.0, -3.0, Byte{0}, Byte{0}, Byte{0}, Byte{0});
    ply.record(500000.125, 5000003.0, -3.0, Byte{0}, Byte{0}, Byte{0}, Byte{0});
    ply.record(Byte{4}, 0, 1, 2, 3);
    ply.record(9);

    CHECK(plyHasFaces(*sourceOf("a.ply", ply.text)));
    const MeshData mesh = readMeshFrom("a.PLY", ply.text);
    CHECK(mesh.positions[0] == glm::dvec3(500000.125, 5e6, -3));
    CHECK(mesh.colours[0] == Rgba{1, 0, 1, 255});
    CHECK(areaOf(mesh.positions, mesh.indices) == 6);
    CHECK(mesh.warnings.empty());
    CHECK(pointsOf(ply.text).size() == 4);
}

TEST_CASE("a PLY cloud comes in blocks that hold every point once") {
    const bool hasList = GENERATE(false, true);
    constexpr int count = 70000;
    PlyWriter ply(GENERATE(anyEncoding()), vertexElement(count) + (hasList ? "property list uchar int a\n" : "") +
                                               (hasList ? "element edge 1\nproperty int a\n" : faceElement(0)));
    for (int i = 0; i < count; ++i)
        hasList ? ply.record(1.0 * i, 2.0, 3.0, uint8_t{1}, i) : ply.record(1.0 * i, 2.0, 3.0);
    if (hasList) ply.record(1);

    CHECK_FALSE(plyHasFaces(*sourceOf("a.ply", ply.text)));
    const auto reader = openPlyCloud(sourceOf("a.ply", ply.text));
    CHECK(reader->blockCount() > 1);
    CHECK(reader->header().expectedPoints == count);
    const std::vector<FilePoint> points = allPointsOf(*reader);
    double next = 0;
    CHECK(std::ranges::all_of(points, [&](const FilePoint& point) { return point.position.x == next++; }));
    CHECK(points.size() == count);
    CHECK(reader->warnings().empty());
}

TEST_CASE("PLY colours and intensities are found under their usual names and ranges") {
    const auto second = [](const std::string& properties, const std::string& first, const std::string& last) {
        return pointsOf(textPly(vertexElement(2) + properties, "0 0 0 " + first + "\n1 1 1 " + last + "\n")).at(1);
    };
    using Colour = std::array<uint16_t, 3>;
    const std::string floats = "property float r\nproperty float g\nproperty float b\n";
    CHECK(second(floats, "0 0 0", "1 0.2 0").colour == Colour{255, 51, 0});
    CHECK(second(floats, "0 0 200", "1 0 0").colour == Colour{1, 0, 0});
    CHECK(second("property ushort diffuse_blue\nproperty ushort diffuse_green\nproperty ushort diffuse_red\n", "0 0 0",
                 "1 2 60000")
              .colour == Colour{60000, 2, 1});

    const FilePoint point =
        second("property float scalar_Intensity\nproperty float scalar_Classification\n", "3 2", "900 6");
    CHECK(point.intensity == 900);
    CHECK(point.classification == 6);
    CHECK(second("property float intensity\n", "0", "1").intensity == 65535);
    CHECK(second("property float reflectance\n", "-20", "-2").intensity == 49151);
}

TEST_CASE("a cut-off PLY cloud gives its whole points and a warning") {
    PlyWriter ply(GENERATE(anyEncoding()), vertexElement(900'000'000'000));
    CHECK_THROWS_WITH(openPlyCloud(sourceOf("a.ply", ply.text)), Contains("a.ply") && Contains("no whole point"));

    for (int i = 0; i < 3; ++i) ply.record(1.0, 2.0, 3.0);
    ply.text.resize(ply.text.size() - 5);
    const auto reader = openPlyCloud(sourceOf("a.ply", ply.text));
    CHECK(reader->header().expectedPoints < 20);
    CHECK(allPointsOf(*reader).size() == 2);
    CHECK(mentions(reader->warnings(), "cut off"));
}

TEST_CASE("PLY points without a position are counted, however often they are read") {
    const auto reader =
        openPlyCloud(sourceOf("a.ply", textPly(vertexElement(4), "nan 0 0\n\n1 2 3\n1 2\n-1.#IND 0 0\n")));
    allPointsOf(*reader);
    CHECK(allPointsOf(*reader).size() == 1);
    CHECK(reader->warnings() == std::vector<std::string>{"Points without a usable position are left out: 3."});
}

TEST_CASE("a cut-off PLY mesh gives its whole faces and a warning") {
    PlyWriter ply(GENERATE(anyEncoding()), vertexElement(3) + faceElement(5));
    for (const double x : {0.0, 1.0, 2.0}) ply.record(x, x * x, 0.0);
    CHECK_THROWS_WITH(readMeshFrom("a.ply", ply.text), Contains("cut off") && Contains("no whole face"));

    ply.record(uint8_t{3}, 0, 1, 2);
    ply.record(uint8_t{3}, 2, 1, 0);
    const MeshData mesh = readMeshFrom("a.ply", ply.text.substr(0, ply.text.size() - 3));
    CHECK(mesh.indices.size() == 3);
    CHECK(mentions(mesh.warnings, "cut off after 1 of the 5"));
}

TEST_CASE("PLY text opens however it was saved") {
    const std::string clean = textPly(vertexElement(4) + faceElement(1), "0.5 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n");
    for (const std::string& saved : {replacedAll(clean, "\n", "\r\n"), replacedAll(clean, "\n", "\r"),
                                     replacedAll(clean, "\n", " \n\n"), "\xEF\xBB\xBF" + clean, asUtf16(clean),
                                     replacedAll(clean, "0.5", "0,5"), clean.substr(0, clean.size() - 1)}) {
        const MeshData mesh = readMeshFrom("a.ply", saved);
        CHECK(cornersOf(mesh) == cornersOf(readMeshFrom("a.ply", clean)));
        CHECK(mesh.warnings.empty());
        CHECK(pointsOf(saved).size() == 4);
    }
}

TEST_CASE("PLY texture coordinates may be per vertex or per corner") {
    const ScratchFolder folder;
    folder.write("one.png", encodePng(plainImage(1, 1, {1, 1, 1, 255})));
    folder.write("Second one.png", encodePng(plainImage(2, 2, {2, 2, 2, 255})));
    const std::string comments = "comment TextureFile one.png\ncomment TextureFile Second one.png\n";

    const MeshData byVertex =
        readMeshFrom(folder, "a.ply",
                     textPly(comments + vertexElement(3) + "property float s\nproperty float t\n" + faceElement(1),
                             "0 0 0 0 0\n1 0 0 1 0\n0 1 0 0 0.75\n3 0 1 2\n"));
    CHECK(byVertex.uvs[2] == glm::vec2(0, 0.25));
    CHECK(byVertex.parts.at(0).material.texture->width == 1);

    const MeshData byCorner =
        readMeshFrom(folder, "b.ply",
                     textPly(comments + vertexElement(4) + faceElement(2) +
                                 "property list uchar float texcoord\nproperty int texnumber\n",
                             std::string(squareVertices) + "3 0 1 2 6 0 0 1 0 1 1 0\n3 0 2 3 6 0.5 0 1 1 0 1 1\n"));
    CHECK(byCorner.positions.size() == 5);
    CHECK(byCorner.uvs[byCorner.indices[3]] == glm::vec2(0.5, 1));
    CHECK(byCorner.parts.at(1).material.texture->width == 2);
    CHECK(byCorner.listedMean == glm::dvec3(0.5, 0.5, 0));
}

TEST_CASE("PLY face colours and triangle strips are read") {
    const MeshData coloured = readMeshFrom(
        "a.ply",
        textPly(vertexElement(4) + faceElement(2) + "property uchar red\nproperty uchar green\nproperty uchar blue\n",
                std::string(squareVertices) + "3 0 1 2 9 0 0\n3 0 2 3 0 9 0\n"));
    for (size_t corner = 0; corner < 6; ++corner) CHECK(coloured.colours[coloured.indices[corner]][corner / 3] == 9);

    const MeshData strips =
        readMeshFrom("a.ply", textPly(vertexElement(4) + "element tristrips 1\nproperty list int int vertex_indices\n",
                                      std::string(squareVertices) + "8 0 1 3 2 -1 0 1 2\n"));
    CHECK(strips.indices == std::vector<uint32_t>{0, 1, 3, 3, 1, 2, 0, 1, 2});
}

TEST_CASE("what is not PLY is refused by name and cause") {
    const std::string square = textPly(vertexElement(4) + faceElement(1), squareVertices);
    const auto [content, cause] = GENERATE_COPY(table<std::string, std::string>({
        {"", "empty"},
        {"<html>Sign in</html>", "not a PLY file"},
        {"ply\nformat ascii 1.0\nelement vert", "cut off in its header"},
        {"ply\nformat morse 1.0\nend_header\n", "format morse"},
        {"ply\nproperty float x\nend_header\n", "property float x"},
        {textPly("element vertex -1\n", ""), "element vertex -1"},
        {textPly("element vertex 1\nproperty float x\n", "1\n"), "no x, y and z"},
        {textPly(vertexElement(0), ""), "no vertices"},
        {square + "3 0 1 4\n", "uses vertex 4"},
        {square + "3 0 1 -1\n", "uses vertex -1"},
        {square + "3 0 1\n", "face 0"},
    }));
    CHECK_THROWS_WITH(readMeshFrom("bad.ply", content), Contains("bad.ply") && Contains(cause));
}
