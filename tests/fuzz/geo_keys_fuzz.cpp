#include <algorithm>

#include "base/error.hpp"
#include "formats/place/geo_keys.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;

namespace {

/// An input is the three records in fixed places.
struct Input {
    std::array<uint16_t, 64> keys;
    std::array<double, 8> doubles;
    std::array<char, 64> text;
};

void seed(const char* name, const Input& input) {
    Bytes bytes(sizeof input);
    storeLittle(bytes.data(), input);
    test::writeSeed(name, bytes);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    seed("registered", {{1, 1, 0, 4, 3072, 0, 1, 2993, 3076, 0, 1, 9002, 4096, 0, 1, 5703, 4099, 0, 1, 9003}});
    seed("projection", {{1, 1, 0, 3, 2048, 0, 1, 4326, 3074, 0, 1, 16033, 1026, 34737, 5, 0}, {}, {"name|"}});
    seed("user-defined", {{1, 1, 0,    6,     3075, 0, 1,    1,     3080, 34736, 1,    0,     3082, 34736,
                           1, 1, 2057, 34736, 1,    2, 2059, 34736, 1,    3,     2062, 34736, 3,    4},
                          {15, 500000, 6378137, 298.25, 1, 2, 3}});
    seed("degrees", {{1, 1, 0, 3, 1024, 0, 1, 2, 2050, 0, 1, 6152, 2054, 0, 1, 9105}});
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    std::array<uint8_t, sizeof(Input)> bytes{};
    std::copy_n(data, std::min(size, bytes.size()), bytes.begin());
    const auto input = loadLittle<Input>(bytes.data());
    const GeoKeys keys({.geoKeys = {input.keys.begin(), input.keys.begin() + std::min(size / 2, input.keys.size())},
                        .geoDoubles = {input.doubles.begin(), input.doubles.end()},
                        .geoText = {input.text.begin(), input.text.end()}});
    keys.vertical();
    try {
        std::vector<std::string> notes;
        keys.horizontal(notes);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
