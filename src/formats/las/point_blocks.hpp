#pragma once

#include <memory>

#include "formats/las/las_file.hpp"

namespace geodrape::formats {

/// The points of a LAS or LAZ file, in the blocks that CloudReader describes.
class PointBlocks {
public:
    virtual ~PointBlocks() = default;

    virtual uint64_t expectedPoints() const = 0;
    virtual size_t count() const = 0;
    /// Gives whole points only, so a block of a damaged file may be short or empty.
    virtual void read(size_t block, std::vector<FilePoint>& points) const = 0;
};

/// These open uncompressed and compressed points. Both may add warnings to `file`, which must outlive the result, and
/// both throw InputError.
std::unique_ptr<PointBlocks> openLasBlocks(LasFile& file);
std::unique_ptr<PointBlocks> openLazBlocks(LasFile& file);

}  // namespace geodrape::formats
