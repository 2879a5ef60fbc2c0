#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "formats/las/point_record.hpp"
#include "geo/box.hpp"

namespace geodrape {

/// All of a LAS or LAZ file but its points: the header and the records that a viewer needs.
struct LasFile {
    std::shared_ptr<const ByteSource> source;
    int minorVersion = 0;
    bool compressed = false;
    RecordLayout layout;
    /// The bytes that can hold points, within the file.
    uint64_t pointsStart = 0;
    uint64_t pointsEnd = 0;
    /// What the header claims. Either may be wrong.
    uint64_t claimedPoints = 0;
    Box claimedBounds;
    CrsRecords crs;
    /// The bodies of these two records, or nothing.
    Bytes lazRecord;
    Bytes copcRecord;
    std::vector<std::string> warnings;

    CloudHeader cloudHeader(uint64_t expectedPoints) const;
    /// Whether the header's bounds hold the box, allowing for their rounding.
    bool claimsToHold(const Box& box) const;
    /// All of `warnings`, and those for where the header differs from the points that were found.
    std::vector<std::string> warningsGiven(uint64_t foundPoints, const Box& foundExtent) const;
};

/// Takes few and large reads, since the source may be remote. Throws InputError.
LasFile readLasFile(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape
