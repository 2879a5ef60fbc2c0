#pragma once

#include <cstdint>
#include <optional>

namespace geodrape::render {

/// How an array of RGBA8 tiles can be a sparse texture on this driver.
struct SparseLayout {
    /// The value for GL_VIRTUAL_PAGE_SIZE_INDEX_ARB.
    int pageSizeIndex = 0;
    /// The number of mip levels, which may be fewer than were asked for.
    int mipLevels = 1;
};

/// Empty where the driver has no ARB_sparse_texture, or no page size that fits inside one tile.
std::optional<SparseLayout> findSparseLayout(uint32_t layers, int mipLevels);

}  // namespace geodrape::render
