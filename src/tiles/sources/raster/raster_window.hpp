#pragma once

namespace geodrape::tiles {

/// A rectangle of a raster at an overview level. Level 0 is full resolution, and each further level halves it.
struct RasterWindow {
    int level = 0;
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
};

struct RasterSize {
    int width = 0;
    int height = 0;

    /// The size at an overview level, rounded up.
    RasterSize atLevel(int level) const { return {((width - 1) >> level) + 1, ((height - 1) >> level) + 1}; }
    double pixels() const { return static_cast<double>(width) * height; }
};

}  // namespace geodrape::tiles
