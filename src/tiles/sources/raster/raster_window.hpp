#pragma once

namespace geodrape {

/// A rectangle of a raster at a level: level 0 has the raster's own pixels, and each further one half as many a side.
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

    /// A last pixel that is only partly covered counts.
    RasterSize atLevel(int level) const { return {((width - 1) >> level) + 1, ((height - 1) >> level) + 1}; }
    double pixels() const { return static_cast<double>(width) * height; }
};

}  // namespace geodrape
