// module: models

#include "formats/mesh/stl.hpp"
#include "fuzz/mesh_fuzzing.hpp"
#include "fuzz/seeds.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    writeSeed("text", asBytes("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1e2 0\n"
                              "endloop\nendfacet\nendsolid a\n"));
    constexpr uint32_t facets = 15;
    Bytes binary(84 + 50 * facets);
    storeLittle(&binary[80], facets);
    Random random(1);
    for (size_t value = 0; value < size_t{12} * facets; ++value) {
        storeLittle(&binary[84 + value / 12 * 50 + value % 12 * 4], static_cast<float>(random.below(3)));
    }
    writeSeed("binary", binary);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const auto file = openBuffer("fuzz.stl", Bytes(data, data + size));
    tryMesh([&](Progress& progress) { return readStl(*file, progress); });
    return 0;
}
