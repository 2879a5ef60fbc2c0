// module: models

#include "formats/mesh/obj.hpp"
#include "fuzz/mesh_fuzzing.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    writeSeed("obj", asBytes("mtllib m\nnewmtl a\nKd 1 0.5 0\nmap_Kd -s 1 1 -clamp on a b.png\n"
                             "v 0 0 0 1 0 0\nv 4 0 0\nv 4 4 1e1\nv 2 1 0\nv 0 4 0\nv 7 7 7\nvt 0 0\nvt 1 1\nusemtl a\n"
                             "f 1/1 2/2 3/1 4/2 5/1\nusemtl b\nf -1//1 -2//1 \\\n-3//1\n"
                             "f 1 2 3 4 5 6 1 3 5 2 4 6 3\n"));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const auto file = openBuffer("fuzz.obj", Bytes(data, data + size));
    // OBJ and MTL pass over each other's lines, so one input serves as both.
    const auto openLinked = [&](const std::string&, std::string_view name) { return name == "m" ? file : nullptr; };
    tryMesh([&](Progress& progress) { return readObjMesh(*file, openLinked, progress); });
    tryCloud([&] { return openObjCloud(file); });
    return 0;
}
