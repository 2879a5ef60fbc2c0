#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "formats/las/laz_setup.hpp"
#include "formats/las/range_decoder.hpp"

namespace geodrape {

/// Decodes one chunk from its start, a number of points at a time.
class LazDecoder {
public:
    virtual ~LazDecoder() = default;

    /// Appends `count` points, or the whole ones that are left. Throws InputError only if the source does.
    virtual void decode(size_t count, std::vector<FilePoint>& points) = 0;
    /// Bytes of the chunk that the points so far have not needed.
    virtual uint64_t leftBytes() const = 0;
    /// Whether it has come to the end of its bytes, give or take a writer's padding.
    bool spent() const { return leftBytes() < sizeof(uint32_t); }
    /// Goes on from the same point.
    virtual std::unique_ptr<LazDecoder> clone() const = 0;
};

/// With fixed-size chunks it goes on into the next one, so `bytes` may be a row of chunks whose borders are not known.
std::unique_ptr<LazDecoder> openPointwiseChunk(const LazSetup& setup, const ByteRange& bytes);
std::unique_ptr<LazDecoder> openLayeredChunk(const LazSetup& setup, const ByteRange& bytes);

/// What a layered chunk says of itself, after its first point.
struct LayeredHead {
    Bytes firstRecord;
    uint32_t points = 0;
    /// Where each layer starts in the chunk, and then where the chunk ends.
    std::vector<uint64_t> layerStarts;
};

/// Nothing if `bytes` end before the head does.
std::optional<LayeredHead> readLayeredHead(const LazSetup& setup, const ByteRange& bytes);

}  // namespace geodrape
