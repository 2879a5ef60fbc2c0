#pragma once

#include "support/las_writer.hpp"
#include "support/random.hpp"

namespace geodrape::test {

struct LazOptions {
    /// The LAZ item version: by default 2, or 3 for formats 6 to 10.
    std::optional<unsigned> version;
    /// One size is that of every chunk, and several are used in turn. With none, all points are in one stream.
    std::vector<uint32_t> chunkPoints{50'000};
};

struct CopcOptions {
    /// A node keeps this many of the points that reach it, and hands the rest on.
    size_t nodePoints = 100;
    /// The levels in each page of the hierarchy.
    unsigned pageLevels = 2;
};

/// A LAZ file of these records. `options.offset` must be set.
Bytes compressRecords(ByteSpan records, LasOptions options, const LazOptions& laz = {});
Bytes writeLaz(const std::vector<formats::FilePoint>& points, LasOptions options = {}, const LazOptions& laz = {});
/// `options.format` must be 6, 7 or 8.
Bytes writeCopc(const std::vector<formats::FilePoint>& points, LasOptions options, const CopcOptions& copc = {});

/// Random records whose fields mostly stay or drift and sometimes jump, so that every branch of a coder is exercised.
Bytes randomLasRecords(size_t count, const LasOptions& options, Random& random);

}  // namespace geodrape::test
