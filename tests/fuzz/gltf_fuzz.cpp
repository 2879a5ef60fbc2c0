// module: models

#include "formats/mesh/gltf.hpp"
#include "fuzz/mesh_fuzzing.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

namespace {

constexpr std::string_view scene = R"({"asset":{"version":"2.0"},"scene":0,"scenes":[{"nodes":[0]}],
"nodes":[{"children":[1],"rotation":[0,0,0,1],"mesh":0},
{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"SCALE":0}}}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"COLOR_0":0,"TEXCOORD_0":0},"indices":1,"mode":5,"material":0}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,0,0,1],"baseColorTexture":{"index":0,
"extensions":{"KHR_texture_transform":{"rotation":1}}}}}],"textures":[{"source":0}],"images":[{"uri":"a%20b"}],
"accessors":[{"bufferView":0,"byteOffset":1,"componentType":5122,"normalized":true,"type":"VEC3","count":4,
"sparse":{"count":1,"indices":{"bufferView":1,"componentType":5121},"values":{"bufferView":0}}},
{"bufferView":1,"componentType":5121,"type":"SCALAR","count":4}],
"bufferViews":[{"buffer":0,"byteLength":32,"byteStride":8},{"buffer":1,"byteLength":4}],
"buffers":[{},{"uri":"data:;base64,AAECAw=="}]})";

}  // namespace

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    Bytes glb{'g', 'l', 'T', 'F', 2};
    glb.resize(20);
    storeLittle(&glb[12], static_cast<uint32_t>(scene.size()));
    glb.insert(glb.end(), scene.begin(), scene.end());
    for (uint8_t byte = 0; byte < 40; ++byte) glb.push_back(byte);
    writeSeed("glb", glb);
    writeSeed("gltf", asBytes(scene));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const auto file = openBuffer("fuzz.glb", Bytes(data, data + size));
    tryMesh([&](Progress& progress) { return readGltf(*file, noLinkedFile, progress); });
    return 0;
}
