// module: models

#include "formats/mesh/ply.hpp"
#include "fuzz/mesh_fuzzing.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    const std::string elements =
        " 1.0\ncomment TextureFile a.png\nelement vertex 4\nproperty float x\nproperty short y\nproperty uchar z\n"
        "property float r\nproperty char g\nproperty int b\nproperty double intensity\nproperty uchar class\n"
        "element face 2\nproperty list uchar uchar vertex_indices\nproperty list uchar float texcoord\n"
        "property char texnumber\nelement tristrips 1\nproperty list uchar char vertex_indices\nend_header\n";
    writeSeed("text", asBytes("ply\nformat ascii" + elements +
                              "0 0 0 1 1 1 0.5 2\n1 0 0 0 0 0 -3 2\n1 1 0 0 1 0 9 6\n0 1 1 1 0 0 1 6\n"
                              "4 0 1 2 3 8 0 0 1 0 1 1 0 1 0\n3 0 2 1 0 1\n5 0 1 2 3 -1\n"));
    const std::string body = std::string(100, '\1') + std::string{3, 0, 1, 2, 0, 0, 3, 1, 2, 3, 0, 0, 3, 0, 1, 2};
    writeSeed("little", asBytes("ply\nformat binary_little_endian" + elements + body));
    writeSeed("big", asBytes("ply\nformat binary_big_endian" + elements + body));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const auto file = openBuffer("fuzz.ply", Bytes(data, data + size));
    tryMesh([&](Progress& progress) { return readPlyMesh(*file, noLinkedFile, progress); });
    tryCloud([&] { return openPlyCloud(file); });
    return 0;
}
