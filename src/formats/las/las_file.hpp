#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "formats/las/point_record.hpp"
#include "geo/box.hpp"

namespace geodrape::formats {

/// The header of a LAS or LAZ file, with the variable-length records (VLRs) that a viewer needs.
struct LasFile {
    std::shared_ptr<const ByteSource> source;
    int minorVersion = 0;
    bool compressed = false;
    RecordLayout layout;
    /// The byte range of the point data, clamped to the file.
    uint64_t pointsStart = 0;
    uint64_t pointsEnd = 0;
    /// The point count and bounds that the header claims. Either may be wrong.
    uint64_t claimedPoints = 0;
    geo::Box claimedBounds;
    CrsRecords crs;
    /// The payloads of the LASzip VLR and of the COPC info VLR; empty where absent.
    Bytes lazRecord;
    Bytes copcRecord;
    std::vector<std::string> warnings;

    CloudHeader cloudHeader(uint64_t expectedPoints) const;
    /// Whether the header's bounds hold the box, allowing for their rounding.
    bool headerBoundsContain(const geo::Box& box) const;
    /// `warnings`, plus one for each way in which the header disagrees with the points that were read.
    std::vector<std::string> warningsAfterReading(uint64_t foundPoints, const geo::Box& foundExtent) const;
};

/// Uses few, large reads, since the source may be remote. Throws InputError.
LasFile readLasFile(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape::formats
