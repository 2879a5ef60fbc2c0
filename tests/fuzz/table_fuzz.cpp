#include <cmath>
#include <cstdlib>
#include <ranges>

#include "base/error.hpp"
#include "formats/table/table_reader.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    test::writeSeed(
        "german",
        asBytes("Titel\nNr;Rechtswert;Hochwert;H\xF6he [m];Rot;G;B\n1;412.010,25;5 300 020,5;1,75;1;2;3\n;;\n"));
    test::writeSeed("pts", asBytes("2\r\n1.5 2.5 3 -100 10 20 30 0.6 0 0.8\r\n# c\r\n4 5 6 7 1 2 3 0 1 0"));
    test::writeSeed("quoted", asBytes("\"lat\",\"lon\",note,intensity,class\n\"52,1\",4.3,\"a \"\"b\"\"\nc\",0.5,2\n"));
    test::writeSeed("numbered", asBytes("1,5300020.5,412010.25,101.75,TREE\n2,5300040.25,412030.5,-9,7\n"));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        const auto reader =
            openTable(openBuffer("fuzz.pts", Bytes(data, data + size)), size % 8 == 0 ? "_,y,x,z,i,r,g,b" : "");
        std::vector<FilePoint> points;
        for (size_t block = 0; block < reader->blockCount(); ++block) {
            reader->readBlock(block, points);
            for (const glm::dvec3& position : points | std::views::transform(&FilePoint::position)) {
                if (!std::isfinite(position.x) || !std::isfinite(position.y) || !std::isfinite(position.z))
                    std::abort();
            }
        }
        reader->warnings();
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
