#include "formats/place/offset_files.hpp"
#include "formats/table/text_decoding.hpp"
#include "fuzz/seeds.hpp"

using namespace geodrape;
using namespace geodrape::formats;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    test::writeSeed("odm", asBytes("WGS84 UTM 17N\n549358 4831351\n1.5 2.5 90\n"));
    test::writeSeed("pix4d", asBytes("368009.000 3955854.000 97.000\n"));
    test::writeSeed("metadata",
                    asBytes("<ModelMetadata><SRS>ENU:45.1,15</SRS><SRSOrigin>1,2,3</SRSOrigin></ModelMetadata>"));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string text = decodeText({data, size});
    parseOdmCoords(text);
    parsePix4dOffset(text);
    parseModelMetadata(text);
    return 0;
}
