#pragma once

#include <string>

namespace geodrape::render {

/// How the tile atlas is stored on the GPU, for display.
struct AtlasStatus {
    bool sparse = false;
    /// Why sparse storage is unavailable. Empty if it is available.
    std::string sparseUnavailableReason;
    int mipLevels = 1;
    size_t committedBytes = 0;
};

}  // namespace geodrape::render
