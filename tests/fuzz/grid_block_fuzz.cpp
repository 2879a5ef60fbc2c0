#include "base/error.hpp"
#include "formats/tiles/grid_block.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    test::writeSeed("level", packGridBlock(std::vector<float>(size_t{gridBlockSide} * gridBlockSide, 12)));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        unpackGridBlock({data, size}, "fuzz.gdgrid");
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
