#include <zlib.h>

#include "base/error.hpp"
#include "fuzz/seeds.hpp"
#include "support/pmtiles_writer.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::test;

namespace {

std::string deflated(const std::string& plain) {
    std::string packed(compressBound(plain.size()), 0);
    uLongf size = packed.size();
    compress(reinterpret_cast<Bytef*>(packed.data()), &size, asBytes(plain).data(), plain.size());
    return packed.substr(0, size);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    std::map<TileId, std::string> tiles;
    for (uint64_t id = 0; id < 21; ++id) tiles[*pmtilesTile(id)] = std::to_string(id / 2);
    PmtilesOptions options{.metadata =
                               R"({"name": "n", "attribution": "<a href='x'>&copy; &#x41;</a><script>1</script>",
                                           "bounds": [1, 2, 3, 4], "minzoom": "1", "tiles": ["a"]})"};
    writeSeed("flat", asBytes(writePmtiles(tiles, options)));
    options.entriesPerDirectory = 3;
    writeSeed("leaves", asBytes(writePmtiles(tiles, options)));
    options.compression = 2;
    options.pack = deflated;
    writeSeed("packed", asBytes(writePmtiles(tiles, options)));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        const Pmtiles archive(openBuffer("fuzz.pmtiles", Bytes(data, data + size)));
        archive.read(archive.firstTile().value_or(TileId{}));
        for (uint64_t id = 0; id < 24; id += 3) archive.read(*pmtilesTile(id));
        const TileMetadata facts = archive.metadata();
        if (*facts.minZoom > *facts.maxZoom || *facts.maxZoom > finestZoom) std::abort();
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
