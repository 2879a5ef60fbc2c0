#include <fmt/format.h>

#include "base/error.hpp"
#include "formats/las/las_reader.hpp"
#include "fuzz/seeds.hpp"
#include "support/laz_writer.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    Random random(1);
    for (unsigned format = 0; format <= 10; ++format) {
        LasOptions options{.format = format, .extraBytes = format % 3, .offset = glm::dvec3(0)};
        options.records = {geoKeyRecord({{3072, 32633}})};
        if (format % 2 == 1) options.extendedRecords = {wktRecord("LOCAL_CS[]")};
        const Bytes records = randomLasRecords(24, options, random);
        writeSeed(fmt::format("{}.las", format), assembleLas(records, 24, {}, options));
        const unsigned oldest = format < 6 ? 1 : 3;
        writeSeed(fmt::format("{}-fixed.laz", format), compressRecords(records, options, {oldest + 1, {10}}));
        writeSeed(fmt::format("{}-varying.laz", format), compressRecords(records, options, {oldest, {15, 5}}));
        if (format < 6) writeSeed(fmt::format("{}-whole.laz", format), compressRecords(records, options, {oldest, {}}));
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        const auto reader = openLas(openBuffer("fuzz.las", Bytes(data, data + size)));
        std::vector<FilePoint> points;
        // Backwards, so that long chunks are entered in the middle.
        for (size_t block = std::min<size_t>(reader->blockCount(), 4); block-- > 0;) {
            reader->readBlock(block, points);
            for (const FilePoint& point : points) {
                if (!std::isfinite(point.position.x + point.position.y + point.position.z)) std::abort();
            }
        }
        reader->warnings();
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
