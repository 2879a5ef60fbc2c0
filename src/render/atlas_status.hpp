#pragma once

#include <string>

namespace geodrape {

struct AtlasStatus {
    bool sparse = false;
    /// Why sparse storage cannot be had. Empty if it can.
    std::string sparseObstacle;
    int mipLevels = 1;
    size_t committedBytes = 0;
};

}  // namespace geodrape
