#pragma once

#include "terrain/fusion/source_sampler.hpp"

namespace geodrape::terrain {

/// A rectangle of an elevation source's pixels at one zoom that grows to include points, which are given as
/// PyramidPoint::at.
class WindowBounds {
public:
    /// Across the antimeridian, points are unwrapped to lie near `anchor`.
    WindowBounds(const HeightSource& source, int pyramid, int zoom, double featherPx, const glm::dvec2& anchor);

    void include(const glm::dvec2& at);
    double pixels() const { return (high_.x - low_.x + 1) * (high_.y - low_.y + 1); }
    double featherPx() const { return featherPx_; }
    /// Whether the point lies within the source's extent.
    bool holds(const glm::dvec2& at) const;
    /// See SourceSample::insideFraction.
    double insideFraction(const glm::dvec2& at) const;

private:
    friend class HeightWindow;

    /// The pixel relative to originPx(). Pixel centres are whole numbers.
    glm::dvec2 toPixel(glm::dvec2 at) const;
    glm::dvec2 originPx() const { return glm::dvec2(originTile_) * static_cast<double>(tilePx_); }

    HeightSource::Layout layout_;
    bool hasBoundary_;
    glm::dvec2 extent_;
    int pyramid_;
    int zoom_;
    int tilePx_;
    double featherPx_;
    double anchorX_;
    /// The width of the pyramid's top tile, in pixels of this zoom.
    double sidePx_;
    glm::dvec2 lastPixel_;
    glm::ivec2 originTile_;
    glm::dvec2 low_{INFINITY};
    glm::dvec2 high_{-INFINITY};
};

/// The heights within a WindowBounds, copied from the source's tiles into one array.
class HeightWindow {
public:
    HeightWindow(const WindowBounds& bounds, const TileFinder& find);

    const WindowBounds& bounds() const { return bounds_; }
    /// Whether any tile had not arrived. Such tiles read as no data.
    bool lacksTiles() const { return lacksTiles_; }
    /// Interpolates bilinearly. NaN if the nearest pixel has no data.
    double heightM(const glm::dvec2& at) const;
    /// A height to draw where there is no data: a fill of a small hole, or a slope from the data's edge down to sea
    /// level. NaN elsewhere.
    double fallbackM(const glm::dvec2& at) const;
    /// The distance to the nearest pixel with no data. It is exact up to featherPx(), the width over which the source
    /// fades out.
    double pixelsToHole(const glm::dvec2& at) const;

private:
    struct Taps {
        std::array<size_t, 4> indices;
        std::array<double, 4> weights;
    };

    void copyTile(const glm::ivec2& tile, const TileFinder& find);
    Taps tapsAt(const glm::dvec2& at) const;
    double filledM(size_t index) const;

    WindowBounds bounds_;
    glm::ivec2 first_;
    glm::ivec2 size_;
    std::vector<float> heightsM_;
    /// For each pixel, the offset to the nearest no-data pixel. Empty if there is no hole.
    std::vector<glm::ivec2> toHole_;
    bool lacksTiles_ = false;
};

}  // namespace geodrape::terrain
