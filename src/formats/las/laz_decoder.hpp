#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "formats/las/arithmetic_decoder.hpp"
#include "formats/las/laz_setup.hpp"

namespace geodrape::formats {

// LAZ is the format of Martin Isenburg's LASzip; see his "LASzip: lossless compression of LiDAR data" (2013).

/// Decodes one LAZ chunk from its start, a number of points at a time.
class LazDecoder {
public:
    virtual ~LazDecoder() = default;

    /// Appends `count` points, or fewer if the bytes run out. Throws InputError only if the source does.
    virtual void decode(size_t count, std::vector<FilePoint>& points) = 0;
    /// The number of bytes of the chunk that have not been consumed yet.
    virtual uint64_t remainingBytes() const = 0;
    /// Whether all bytes have been consumed, apart from a writer's padding.
    bool isExhausted() const { return remainingBytes() < sizeof(uint32_t); }
    /// A copy that continues from the same point.
    virtual std::unique_ptr<LazDecoder> clone() const = 0;
};

/// Opens a chunk of point formats 0 to 5. With fixed-size chunks the decoder continues into the next one, so `bytes`
/// may hold several chunks whose boundaries are unknown.
std::unique_ptr<LazDecoder> openPointwiseChunk(const LazSetup& setup, const SourceRange& bytes);
/// Opens a chunk of point formats 6 to 10, which has one stream (a layer) for each attribute.
std::unique_ptr<LazDecoder> openLayeredChunk(const LazSetup& setup, const SourceRange& bytes);

/// The start of a layered chunk: its uncompressed first point, its point count and the sizes of its layers.
struct LayeredChunkHeader {
    Bytes firstRecord;
    uint32_t points = 0;
    /// The offset of each layer in the chunk, followed by the chunk's size.
    std::vector<uint64_t> layerStarts;
};

/// Empty if `bytes` is too short to hold the header.
std::optional<LayeredChunkHeader> readLayeredChunkHeader(const LazSetup& setup, const SourceRange& bytes);

}  // namespace geodrape::formats
