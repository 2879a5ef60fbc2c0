#include "formats/place/tiff_tags.hpp"

#include <algorithm>

namespace geodrape::formats {
namespace {

constexpr uint64_t geoKeyDirectoryTag = 34735;
constexpr uint64_t gdalMetadataTag = 42112;
constexpr uint64_t classicVersion = 42;
constexpr uint64_t bigVersion = 43;
constexpr uint64_t mostEntries = 4096;
constexpr uint64_t mostItems = 1 << 20;

/// Returns fewer bytes if the file ends sooner.
Bytes readWithin(const ByteSource& file, uint64_t offset, uint64_t length) {
    return offset < file.size() ? file.read(offset, std::min(length, file.size() - offset)) : Bytes();
}

}  // namespace

TiffTags readTiffTags(const ByteSource& file) {
    const Bytes head = readWithin(file, 0, 16);
    const bool isBigEndian = asText(head).starts_with("MM");
    const auto number = [isBigEndian](const Bytes& bytes, size_t at, size_t size) {
        uint64_t value = 0;
        if (at + size > bytes.size()) return value;
        for (size_t i = 0; i < size; ++i) value = value << 8U | bytes[at + (isBigEndian ? i : size - 1 - i)];
        return value;
    };
    const uint64_t version = isBigEndian || asText(head).starts_with("II") ? number(head, 2, 2) : 0;
    if (version != classicVersion && version != bigVersion) return {};

    const size_t offsetBytes = version == bigVersion ? 8 : 4;
    const size_t countBytes = version == bigVersion ? 8 : 2;
    const size_t entryBytes = 4 + 2 * offsetBytes;
    const uint64_t directory = number(head, offsetBytes, offsetBytes);
    const uint64_t count = std::min(number(readWithin(file, directory, countBytes), 0, countBytes), mostEntries);
    const Bytes entries = readWithin(file, directory + countBytes, count * entryBytes);

    TiffTags tags;
    for (size_t at = 0; at + entryBytes <= entries.size(); at += entryBytes) {
        const uint64_t tag = number(entries, at, 2);
        if (tag != geoKeyDirectoryTag && tag != gdalMetadataTag) continue;
        const uint64_t itemBytes = tag == geoKeyDirectoryTag ? 2 : 1;
        const uint64_t length = itemBytes * std::min(number(entries, at + 4, offsetBytes), mostItems);
        // A value short enough to stand in its entry holds no key and no unit.
        if (length <= offsetBytes) continue;
        const uint64_t offset = number(entries, at + 4 + offsetBytes, offsetBytes);
        const Bytes value = readWithin(file, offset, length);
        if (tag == gdalMetadataTag) {
            tags.hasBandUnit = asText(value).find("role=\"unittype\"") != std::string_view::npos;
            continue;
        }
        tags.crs.geoKeys.resize(value.size() / 2);
        for (size_t i = 0; i < tags.crs.geoKeys.size(); ++i)
            tags.crs.geoKeys[i] = static_cast<uint16_t>(number(value, 2 * i, 2));
    }
    return tags;
}

}  // namespace geodrape::formats
