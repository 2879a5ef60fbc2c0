#include "tiles/sources/raster/raster_colours.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::tiles {
namespace {

constexpr int samplePatchPx = 96;
constexpr int samplePatchesAcross = 6;
/// The share of the sample that is left out at each end, so that a few glints do not darken everything.
constexpr double outlierShare = 0.005;

uint8_t times(unsigned one, unsigned other) {
    return static_cast<uint8_t>((one * other + 127) / 255);
}

/// NaN gives 0.
uint8_t toByte(float share) {
    return share > 0 ? static_cast<uint8_t>(std::lround(std::min(share, 1.0F) * 255)) : 0;
}

size_t pixelsIn(const RasterWindow& window) {
    return static_cast<size_t>(window.width) * window.height;
}

}  // namespace

RasterColours::RasterColours(RasterFile& file) : bands_(file.bands()) {
    if (!bands_.isPlain && bands_.palette.empty()) findRange(file);
}

void RasterColours::findRange(RasterFile& file) {
    const RasterLayout layout = file.layout();
    const RasterSize size = layout.size.atLevel(layout.overviewLevels);
    std::vector<float> sample;
    const auto patch = [](int index, int side) {
        const auto start = static_cast<int>(int64_t{side} * index / samplePatchesAcross);
        const auto end = static_cast<int>(int64_t{side} * (index + 1) / samplePatchesAcross);
        const int length = std::min(end - start, samplePatchPx);
        return std::pair(start + (end - start - length) / 2, length);
    };
    for (int i = 0; i < samplePatchesAcross * samplePatchesAcross; ++i) {
        const auto [left, width] = patch(i % samplePatchesAcross, size.width);
        const auto [top, height] = patch(i / samplePatchesAcross, size.height);
        if (width > 0 && height > 0) addSample(file, {layout.overviewLevels, left, top, width, height}, sample);
    }
    if (sample.empty()) return;
    const auto quantile = [&](double share) {
        const auto nth = sample.begin() + std::lround(share * static_cast<double>(sample.size() - 1));
        std::ranges::nth_element(sample, nth);
        return *nth;
    };
    white_ = quantile(1 - outlierShare);
    black_ = quantile(outlierShare);
    // Colours keep their hue only if black stays at zero.
    if (bands_.colour.size() > 1 || black_ == white_) black_ = std::min(black_, 0.0F);
}

void RasterColours::addSample(RasterFile& file, const RasterWindow& window, std::vector<float>& sample) const {
    const std::vector<float> values = readValues(file, window);
    const Bytes coverage = file.readCoverage(window, bands_);
    for (size_t i = 0; i < values.size(); ++i) {
        const bool isData = coverage.empty() || coverage[i / bands_.colour.size()] == UINT8_MAX;
        if (isData && std::isfinite(values[i])) sample.push_back(values[i]);
    }
}

std::vector<float> RasterColours::readValues(RasterFile& file, const RasterWindow& window) const {
    std::vector<float> values(pixelsIn(window) * bands_.colour.size());
    file.read(window, bands_.colour, bands_.palette.empty(), values.data(), static_cast<int>(bands_.colour.size()));
    return values;
}

void RasterColours::paintValues(const std::vector<float>& values, formats::Image& image) const {
    const size_t count = bands_.colour.size();
    uint8_t* pixel = image.rgba.data();
    for (size_t at = 0; at < values.size(); at += count, pixel += 4) {
        const float first = values[at];
        if (bands_.palette.empty()) {
            for (size_t i = 0; i < count; ++i) pixel[i] = toByte((values[at + i] - black_) / (white_ - black_));
            pixel[3] = std::isnan(first) ? 0 : UINT8_MAX;
        } else if (first >= 0 && first < static_cast<float>(bands_.palette.size())) {
            std::ranges::copy(bands_.palette[static_cast<size_t>(first)], pixel);
        }
    }
}

formats::Image RasterColours::read(RasterFile& file, const RasterWindow& window) const {
    formats::Image image(window.width, window.height);
    if (bands_.isPlain) {
        std::ranges::fill(image.rgba, UINT8_MAX);
        file.read(window, bands_.colour, true, image.rgba.data(), 4);
    } else {
        paintValues(readValues(file, window), image);
    }
    std::vector<float> alpha(bands_.alpha == 0 ? 0 : pixelsIn(window));
    if (!alpha.empty()) file.read(window, {bands_.alpha}, true, alpha.data(), 1);
    const Bytes coverage = file.readCoverage(window, bands_);

    const bool isGrey = bands_.colour.size() == 1 && bands_.palette.empty();
    for (size_t i = 0; i < pixelsIn(window); ++i) {
        uint8_t* pixel = &image.rgba[4 * i];
        if (isGrey) pixel[1] = pixel[2] = pixel[0];
        if (!alpha.empty()) pixel[3] = times(pixel[3], toByte(alpha[i] / bands_.fullAlpha));
        if (!coverage.empty()) pixel[3] = times(pixel[3], coverage[i]);
        for (int channel = 0; pixel[3] != UINT8_MAX && channel < 3; ++channel)
            pixel[channel] = times(pixel[channel], pixel[3]);
    }
    return image;
}

}  // namespace geodrape::tiles
