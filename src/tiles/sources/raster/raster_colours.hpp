#pragma once

#include "tiles/sources/raster/raster_file.hpp"

namespace geodrape::tiles {

/// Turns a raster's bands into colours, whatever their number and type.
class RasterColours {
public:
    /// For values that are not bytes, reads a sample to find the contrast stretch from black to white.
    explicit RasterColours(RasterFile& file);

    /// Returns RGBA with premultiplied alpha, so that pixels can be averaged.
    formats::Image read(RasterFile& file, const RasterWindow& window) const;

private:
    void findRange(RasterFile& file);
    void addSample(RasterFile& file, const RasterWindow& window, std::vector<float>& sample) const;
    std::vector<float> readValues(RasterFile& file, const RasterWindow& window) const;
    void paintValues(const std::vector<float>& values, formats::Image& image) const;

    RasterBands bands_;
    /// The band values that are shown as black and as white.
    float black_ = 0;
    float white_ = 255;
};

}  // namespace geodrape::tiles
