#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

#include <catch2/catch.hpp>

#include "support/mesh_checks.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;
using Catch::Contains;

namespace {

using Corners = std::vector<glm::dvec3>;

/// Builds a GLB file. Its JSON is written with single quotes.
class Glb {
public:
    /// Each gets the next index.
    Glb& view(std::string bytes, const std::string& more = "") {
        views_ += (views_.empty() ? "" : ",") + ("{'buffer':0,'byteOffset':" + std::to_string(buffer_.size())) +
                  ",'byteLength':" + std::to_string(bytes.size()) + more + "}";
        bytes.resize((bytes.size() + 3) / 4 * 4);
        buffer_ += bytes;
        return *this;
    }

    std::string with(const std::string& members) const {
        const std::string json = replacedAll(
            "{'asset':{'version':'2.0'},'buffers':[{}],'bufferViews':[" + views_ + "]," + members + "}", "'", "\"");
        const auto size = [](const std::string& chunk) { return static_cast<uint32_t>(chunk.size()); };
        return "glTF" + packed<uint32_t>({2, 28 + size(json) + size(buffer_), size(json)}) + "JSON" + json +
               packed<uint32_t>({size(buffer_), 0x4E4942}) + buffer_;
    }

private:
    std::string views_;
    std::string buffer_;
};

const std::string squareBytes = packed<float>({0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
const std::string threePositions = "{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}";
const std::string plainMesh = "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]";
const std::string triangle = "'accessors':[" + threePositions + "]," + plainMesh;
const Corners triangleCorners{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};

std::string squareWith(const std::string& members) {
    return Glb().view(squareBytes).with(members);
}

bool areClose(const Corners& a, const Corners& b) {
    return std::ranges::equal(a, b, [](glm::dvec3 p, glm::dvec3 q) { return glm::distance(p, q) < 1e-6; });
}

}  // namespace

TEST_CASE("glTF nodes of the default scene place each use of a mesh") {
    const MeshData mesh =
        readMeshFrom("a.glb", squareWith(triangle + R"(,'scene':1,'scenes':[{'nodes':[3]},{'nodes':[0]}],
        'extensions':{'CESIUM_RTC':{'center':[1,2,3]}},'nodes':[
        {'translation':[5000000.125,0,0],'rotation':[0,0,0.70710678,0.70710678],'scale':[2,1,1],'children':[1,2]},
        {'mesh':0},{'mesh':0,'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,0,0,7,1]},{'mesh':0}])"));
    const double x = 5000000.125;
    CHECK(areClose(cornersOf(mesh), {{x, 0, 7}, {x, 2, 7}, {x - 1, 0, 7}, {x, 0, 0}, {x, 2, 0}, {x - 1, 0, 0}}));
    CHECK(mesh.yUp);
    CHECK(mesh.rtcCentre == glm::dvec3(1, 2, 3));
}

TEST_CASE("glTF instances are written out") {
    const MeshData mesh = readMeshFrom("a.glb", squareWith(triangle + R"(,'nodes':[{'mesh':0,
        'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':0}}}}])"));
    REQUIRE(mesh.indices.size() == 9);
    CHECK(cornersOf(mesh).back() == glm::dvec3(0, 2, 0));
}

TEST_CASE("glTF strips and fans become triangles, and lines are left out") {
    const MeshData mesh = readMeshFrom("a.glb", Glb().view(squareBytes).view(packed<uint8_t>({0, 1, 3, 2})).with(R"(
        'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':4},
                     {'bufferView':1,'componentType':5121,'type':'SCALAR','count':4}],
        'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':5},{'attributes':{'POSITION':0},'mode':1},
                                 {'attributes':{'POSITION':0},'mode':6,'indices':1}]}])"));
    const glm::dvec3 a(0), b(1, 0, 0), c(0, 1, 0), d(1, 1, 0);
    CHECK(cornersOf(mesh) == Corners{a, b, c, c, b, d, a, b, d, a, d, c});
    CHECK(mentions(mesh.warnings, "points or lines"));
}

TEST_CASE("glTF accessors may be quantised, interleaved and sparse") {
    const MeshData mesh =
        readMeshFrom("a.glb", Glb()
                                  .view(packed<int16_t>({9, 0, 0, 0, 9, -32768, 0, 0, 9, 0, 0, 0}), ",'byteStride':8")
                                  .view(packed<uint16_t>({2}))
                                  .view(packed<int16_t>({0, 32767, 0}))
                                  .with(plainMesh + R"(,'extensionsRequired':['KHR_mesh_quantization'],'accessors':[
        {'bufferView':0,'byteOffset':2,'componentType':5122,'normalized':true,'type':'VEC3','count':3,
         'sparse':{'count':1,'indices':{'bufferView':1,'componentType':5123},'values':{'bufferView':2}}}])"));
    CHECK(cornersOf(mesh) == Corners{{0, 0, 0}, {-1, 0, 0}, {0, 1, 0}});
}

TEST_CASE("glTF colours become sRGB, and textures follow their transform") {
    const MeshData mesh = readMeshFrom(
        "a.glb", Glb()
                     .view(squareBytes)
                     .view(std::string(asText(encodePng(plainImage(3, 1, {7, 7, 7, 255})))))
                     .with(R"(
        'accessors':[)" + threePositions +
                           R"(,{'bufferView':0,'byteOffset':12,'componentType':5126,'type':'VEC2','count':3}],
        'images':[{'bufferView':1}],'textures':[{'source':0}],
        'materials':[{'pbrMetallicRoughness':{'baseColorFactor':[0.5,0.002,1,1],'baseColorTexture':{'index':0,'texCoord':1,
            'extensions':{'KHR_texture_transform':{'offset':[0.25,1],'scale':[0.5,1],'rotation':1.5707963268}}}}}],
        'meshes':[{'primitives':[{'attributes':{'POSITION':0}},
                                 {'attributes':{'POSITION':0,'COLOR_0':0,'TEXCOORD_1':1},'material':0}]}])"));
    REQUIRE(mesh.parts.size() == 2);
    CHECK(mesh.parts[1].material.colour == Rgba{188, 7, 255, 255});
    CHECK(mesh.parts[1].material.texture->width == 3);
    CHECK(mesh.colours.at(1) == Rgba{255, 255, 255, 255});
    CHECK(mesh.colours.at(4) == Rgba{255, 0, 0, 255});
    CHECK(glm::distance(mesh.uvs.at(3), glm::vec2(0.25, 0.5)) < 1e-6);
}

TEST_CASE("glTF buffers come from data URIs and from files beside it, never from elsewhere") {
    const auto withUri = [](const std::string& uri) {
        return replacedAll(
            "{'asset':{'version':'2.0'},'bufferViews':[{'buffer':0,'byteLength':36}],'buffers':[{'uri':'" + uri +
                "'}]," + triangle + "}",
            "'", "\"");
    };
    const ScratchFolder folder;
    const std::string absolute = folder.write("my data.bin", squareBytes);
    CHECK(cornersOf(readMeshFrom(folder, "a.gltf", withUri("my%20data.bin"))) == triangleCorners);
    CHECK(cornersOf(readMeshFrom(folder, "a.gltf", asUtf16(withUri("My Data.bin")))) == triangleCorners);
    CHECK(cornersOf(readMeshFrom("a.gltf", withUri("data:application/octet-stream;base64,"
                                                   "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"))) ==
          triangleCorners);
    CHECK_THROWS_WITH(readMeshFrom("a.gltf", withUri(absolute)), Contains("not beside it"));
}

TEST_CASE("Draco primitives are decoded") {
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(1);
    const int positions = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    const int colours = builder.AddAttribute(draco::GeometryAttribute::COLOR, 3, draco::DT_UINT8);
    const std::array<uint8_t, 3> colour{255, 128, 0};
    builder.SetAttributeValuesForFace(positions, draco::FaceIndex(0), &squareBytes[0], &squareBytes[12],
                                      &squareBytes[24]);
    builder.SetPerFaceAttributeValueForFace(colours, draco::FaceIndex(0), colour.data());
    draco::EncoderBuffer encoded;
    REQUIRE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok());
    const std::string members = R"('extensionsRequired':['KHR_draco_mesh_compression','KHR_materials_unlit'],
        'accessors':[{'count':3},{'count':3,'normalized':true}],'meshes':[{'primitives':[{'attributes':{'POSITION':0,'COLOR_0':1},
        'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,'attributes':{'POSITION':0,'COLOR_0':1}}}}]}])";

    const MeshData mesh = readMeshFrom("a.glb", Glb().view({encoded.data(), encoded.size()}).with(members));
    CHECK(std::ranges::is_permutation(cornersOf(mesh), triangleCorners));
    CHECK(mesh.colours.at(0) == Rgba{255, 188, 0, 255});
    CHECK_THROWS_WITH(readMeshFrom("a.glb", Glb().view({encoded.data(), encoded.size() / 2}).with(members)),
                      Contains("damaged"));
}

TEST_CASE("meshopt buffer views are decoded") {
    Bytes bytes(meshopt_encodeVertexBufferBound(4, 12));
    bytes.resize(meshopt_encodeVertexBuffer(bytes.data(), bytes.size(), squareBytes.data(), 4, 12));
    const std::string packing =
        ",'extensions':{'EXT_meshopt_compression':{'buffer':0,'count':4,'byteStride':12,"
        "'mode':'ATTRIBUTES','byteLength':" +
        std::to_string(bytes.size()) + "}}";
    const std::string file = Glb().view(std::string(asText(bytes)), packing).with(triangle);
    CHECK(cornersOf(readMeshFrom("a.glb", file)) == triangleCorners);
}

TEST_CASE("a cut-off GLB gives its whole parts and a warning") {
    const std::string file =
        Glb()
            .view(squareBytes)
            .view(squareBytes)
            .with("'accessors':[" + threePositions + "," + replacedAll(threePositions, "w':0", "w':1") +
                  "],'meshes':[{'primitives':[{'attributes':{'POSITION':0}},{'attributes':{'POSITION':1}}]}]");
    const MeshData mesh = readMeshFrom("a.glb", file.substr(0, file.size() - 20));
    CHECK(cornersOf(mesh) == triangleCorners);
    CHECK(mentions(mesh.warnings, "cut off"));
    for (size_t size = 4; size < file.size() - squareBytes.size(); size += 13) {
        CHECK_THROWS_WITH(readMeshFrom("a.glb", file.substr(0, size)), Contains("cut off"));
    }
}

TEST_CASE("a bad glTF file is refused by name and cause") {
    const auto [content, cause] = GENERATE(table<std::string, std::string>({
        {"<html>Sign in</html>", "not a glTF file"},
        {R"({"asset":{"version":"1.0"}})", "only version 2"},
        {squareWith(triangle + ",'extensionsRequired':['KHR_texture_basisu']"), "KHR_texture_basisu"},
        {squareWith(triangle + ",'scenes':[{'nodes':[0]}],'nodes':[{'children':[0]}]"), "own ancestor"},
        {squareWith(triangle + ",'nodes':[{'mesh':4}]"), "nodes[0].mesh names meshes[4]"},
        {squareWith(triangle + ",'nodes':[{'mesh':0,'scale':[1]}]"), "nodes[0].scale"},
        {squareWith(replacedAll(triangle, "'count':3", "'count':4000000000")), "past the end"},
        {squareWith(replacedAll(triangle, "'count':3", "'count':-3")), "accessors[0].count"},
        {Glb().view(packed<float>({0, 0, 0, 9, 0, 0, 0, 0, 0})).with(replacedAll(triangle, "0}}", "0},'indices':0}")),
         "uses a vertex that it does not have"},
    }));
    CHECK_THROWS_WITH(readMeshFrom("bad.glb", content), Contains("bad.glb") && Contains(cause));
}
