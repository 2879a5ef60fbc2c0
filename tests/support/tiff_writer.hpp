#pragma once

#include <bit>
#include <cstdint>
#include <glm/vec2.hpp>
#include <map>
#include <string>
#include <vector>

namespace geodrape::test {

/// Describes a GeoTIFF of 100 by 100 equal floats, with exactly the keys that a test asks for.
struct ConstantTiff {
    std::map<uint16_t, uint16_t> keys;
    float value = 1000;
    /// The north-west corner, and a pixel's side.
    glm::dvec2 corner{500000, 4400100};
    double pixel = 1;
    /// 0 for GeoTIFF 1.0, and 1 for 1.1.
    uint16_t minorRevision = 0;
    /// The band's unit, in GDAL's metadata tag.
    std::string unit;
    bool bigEndian = false;
    bool bigTiff = false;
};

inline std::string writeTiff(const ConstantTiff& tiff) {
    constexpr uint64_t side = 100;
    const auto encode = [&](size_t size, const std::vector<uint64_t>& values) {
        std::string bytes;
        for (const uint64_t value : values) {
            for (size_t i = 0; i < size; ++i) bytes += char(value >> 8 * (tiff.bigEndian ? size - 1 - i : i));
        }
        return bytes;
    };
    const auto bits = [](double value) { return std::bit_cast<uint64_t>(value); };
    const size_t word = tiff.bigTiff ? 8 : 4;
    constexpr uint64_t pixelsAt = 16;
    std::string body = encode(4, std::vector<uint64_t>(side * side, std::bit_cast<uint32_t>(tiff.value)));
    std::string entries;
    uint64_t count = 0;
    const auto add = [&](uint64_t tag, uint64_t type, size_t size, const std::vector<uint64_t>& values) {
        std::string value = encode(size, values);
        if (value.size() > word) {
            const uint64_t at = pixelsAt + body.size();
            body += value;
            value = encode(word, {at});
        }
        value.resize(word);
        entries += encode(2, {tag, type}) + encode(word, {values.size()}) + value;
        ++count;
    };
    const std::map<uint64_t, uint64_t> layout{{256, side}, {257, side}, {258, 32},
                                              {259, 1},    {262, 1},    {273, pixelsAt},
                                              {277, 1},    {278, side}, {279, 4 * side * side},
                                              {339, 3}};
    for (const auto& [tag, value] : layout) add(tag, 3, 2, {value});
    add(33550, 12, 8, {bits(tiff.pixel), bits(tiff.pixel), 0});
    add(33922, 12, 8, {0, 0, 0, bits(tiff.corner.x), bits(tiff.corner.y), 0});
    std::vector<uint64_t> keys{1, 1, tiff.minorRevision, tiff.keys.size()};
    for (const auto& [key, code] : tiff.keys) keys.insert(keys.end(), {key, 0, 1, code});
    add(34735, 3, 2, keys);
    if (!tiff.unit.empty()) {
        const std::string xml = R"(<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">)" + tiff.unit +
                                "</Item></GDALMetadata>" + '\0';
        add(42112, 2, 1, {xml.begin(), xml.end()});
    }
    std::string head = (tiff.bigEndian ? "MM" : "II") + (tiff.bigTiff ? encode(2, {43, 8, 0}) : encode(2, {42})) +
                       encode(word, {pixelsAt + body.size()});
    head.resize(pixelsAt);
    return head + body + encode(tiff.bigTiff ? 8 : 2, {count}) + entries + encode(word, {0});
}

}  // namespace geodrape::test
