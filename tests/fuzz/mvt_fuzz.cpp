#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/tiles/compression.hpp"
#include "fuzz/seeds.hpp"
#include "support/made_vectors.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::test;

namespace {

/// Checks the invariants that the rest of the program relies on without checking.
void checkFeatures(const FeatureTable& table) {
    for (size_t feature = 0; feature < table.size(); ++feature) {
        if (table.parts(feature).empty()) std::abort();
        for (const FeatureTable::Part& part : table.parts(feature)) {
            if (part.pointCount <= static_cast<size_t>(table.shape(feature))) std::abort();
            for (const glm::dvec2& point : table.points(part)) {
                if (!(std::abs(point.x) + std::abs(point.y) < 1e4)) std::abort();
            }
        }
        for (const FeatureTable::Tag& tag : table.tags(feature)) {
            if (tag.key >= table.keys.size() || tag.value >= table.valueCount()) std::abort();
            printable(table.text(tag.value));
        }
    }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    std::vector<FeatureTable> layers{
        tableOf("water", Shape::Area, {square(0, 1), square(0.2, 0.4)}, {{"class", "lake"}}),
        tableOf("roads", Shape::Line, {{{0, 0}, {0.5, 0.2}, {1.1, 1}}}, {{"name", "Straße"}})};
    layers[1].addAttribute("lanes", "2", ValueKind::Number);
    layers[1].addAttribute("width", "7.5", ValueKind::Number);
    layers[1].addAttribute("bridge", "true", ValueKind::Boolean);
    addFeature(layers[1], Shape::Point, {{{0.1, 0.1}, {0.7, 0.3}}});
    writeSeed("plain", writeMvt(layers));
    writeSeed("packed", compressGzip(writeMvt(layers, 512)));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    VectorTile tile;
    try {
        tile = readMvt({data, size}, "fuzz.pbf");
    } catch (const InputError&) {
        return 0;
    }
    for (const FeatureTable& table : tile.layers) checkFeatures(table);
    if (readMvt(writeMvt(tile.layers), "written again").brokenFeatures > 0) std::abort();
    return 0;
}
