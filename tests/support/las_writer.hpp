#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "formats/cloud_reader.hpp"
#include "geo/box.hpp"

namespace geodrape::test {

/// A variable-length record (VLR).
struct LasRecord {
    std::string owner;
    uint16_t id = 0;
    Bytes body;
};

struct LasOptions {
    unsigned format = 3;
    /// By default 2, or 4 where the format or an extended record needs it.
    std::optional<unsigned> minorVersion;
    size_t extraBytes = 0;
    glm::dvec3 scale{0.001};
    /// By default the lowest coordinates, rounded down.
    std::optional<glm::dvec3> offset;
    /// The VLRs before the points, and the extended VLRs after them.
    std::vector<LasRecord> records;
    std::vector<LasRecord> extendedRecords;

    size_t recordBytes() const {
        return std::array<size_t, 11>{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67}.at(format) + extraBytes;
    }
    size_t colourAt() const { return std::array<size_t, 11>{0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30}.at(format); }
};

template <class Value>
void appendLittle(Bytes& bytes, Value value) {
    bytes.resize(bytes.size() + sizeof value);
    storeLittle(&bytes[bytes.size() - sizeof value], value);
}

inline void appendBytes(Bytes& bytes, ByteSpan more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
}

inline LasRecord wktRecord(const std::string& wkt) {
    return {"LASF_Projection", 2112, Bytes(wkt.c_str(), wkt.c_str() + wkt.size() + 1)};
}

/// GeoTIFF keys with short values, such as {{1024, 1}, {3072, 32633}}.
inline LasRecord geoKeyRecord(const std::map<uint16_t, uint16_t>& keys) {
    LasRecord record{"LASF_Projection", 34735, {}};
    appendLittle(record.body, std::array<uint16_t, 4>{1, 1, 0, static_cast<uint16_t>(keys.size())});
    for (const auto& [key, value] : keys) appendLittle(record.body, std::array<uint16_t, 4>{key, 0, 1, value});
    return record;
}

inline Bytes packLasRecords(const std::vector<LasRecord>& records, bool extended) {
    Bytes bytes;
    for (const LasRecord& record : records) {
        Bytes head(extended ? 60 : 54);
        std::ranges::copy(record.owner, &head[2]);
        storeLittle(&head[18], record.id);
        storeLittle<uint64_t>(&head[20], record.body.size());
        appendBytes(bytes, head);
        appendBytes(bytes, record.body);
    }
    return bytes;
}

/// The point records alone. `options.offset` must be set.
inline Bytes packLasPoints(const std::vector<formats::FilePoint>& points, const LasOptions& options) {
    const size_t length = options.recordBytes();
    Bytes bytes(points.size() * length);
    uint8_t* record = bytes.data();
    for (const formats::FilePoint& point : points) {
        storeLittle(record, glm::ivec3(glm::round((point.position - *options.offset) / options.scale)));
        storeLittle(record + 12, point.intensity);
        if (options.format >= 6) {
            record[14] = 0x11;
            record[15] = point.withheld ? 0x04 : 0;
            record[16] = point.classification;
        } else {
            record[14] = 0x09;
            record[15] = (point.classification & 0x1FU) | (point.withheld ? 0x80U : 0U);
        }
        if (options.colourAt() != 0) storeLittle(record + options.colourAt(), point.colour);
        record += length;
    }
    return bytes;
}

/// A whole file around point data of any kind. `options.offset` must be set.
inline Bytes assembleLas(ByteSpan pointData, uint64_t count, const geo::Box& bounds, const LasOptions& options) {
    const bool extended = options.format >= 6 || !options.extendedRecords.empty();
    const unsigned minor = options.minorVersion.value_or(extended ? 4 : 2);
    Bytes file(minor >= 4 ? 375 : minor == 3 ? 235 : 227);
    std::ranges::copy(std::string_view("LASF"), file.begin());
    file[24] = 1;
    file[25] = minor;
    storeLittle<uint16_t>(&file[94], file.size());
    storeLittle<uint32_t>(&file[100], options.records.size());
    file[104] = options.format;
    storeLittle<uint16_t>(&file[105], options.recordBytes());
    storeLittle<uint32_t>(&file[107], options.format >= 6 ? 0 : count);
    storeLittle(&file[131], options.scale);
    storeLittle(&file[155], *options.offset);
    for (int axis = 0; axis < 3; ++axis) {
        storeLittle(&file[179 + 16 * axis], std::array{bounds.max[axis], bounds.min[axis]});
    }
    appendBytes(file, packLasRecords(options.records, false));
    storeLittle<uint32_t>(&file[96], file.size());
    appendBytes(file, pointData);
    if (minor >= 4) {
        storeLittle<uint64_t>(&file[235], options.extendedRecords.empty() ? 0 : file.size());
        storeLittle<uint32_t>(&file[243], options.extendedRecords.size());
        storeLittle(&file[247], count);
        appendBytes(file, packLasRecords(options.extendedRecords, true));
    }
    return file;
}

inline geo::Box extentOf(const std::vector<formats::FilePoint>& points) {
    geo::Box extent;
    for (const formats::FilePoint& point : points) extent.include(point.position);
    return points.empty() ? geo::Box{glm::dvec3(0), glm::dvec3(0)} : extent;
}

/// A LAS file of these points.
inline Bytes writeLas(const std::vector<formats::FilePoint>& points, LasOptions options = {}) {
    const geo::Box bounds = extentOf(points);
    if (!options.offset) options.offset = glm::floor(bounds.min);
    return assembleLas(packLasPoints(points, options), points.size(), bounds, options);
}

}  // namespace geodrape::test
