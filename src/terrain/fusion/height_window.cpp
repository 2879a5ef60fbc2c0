#include "terrain/fusion/height_window.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "terrain/nearest_seed.hpp"

namespace geodrape::terrain {

namespace {

using Layout = HeightSource::Layout;

/// How far a no-data pixel searches for data to fill it from.
constexpr int holeReachPx = 12;
/// The width of the slope at the data's edge. A vertical drop would look like a saw's teeth.
constexpr double bankPx = 3;

}  // namespace

WindowBounds::WindowBounds(const HeightSource& source, int pyramid, int zoom, double featherPx,
                           const glm::dvec2& anchor)
    : layout_(source.layout),
      hasBoundary_(source.hasBoundary),
      extent_(source.extent),
      pyramid_(pyramid),
      zoom_(zoom),
      tilePx_(source.tilePx()),
      featherPx_(featherPx),
      anchorX_(anchor.x),
      sidePx_(std::ldexp(tilePx_, zoom)),
      lastPixel_(glm::ceil(extent_ * sidePx_) - (layout_ == Layout::Cube ? 0.0 : 1.0)),
      // Whole tiles, so that pixels count within an int at any zoom.
      originTile_(glm::floor(glm::clamp(anchor, glm::dvec2(0), extent_) * std::ldexp(1, zoom))) {}

glm::dvec2 WindowBounds::toPixel(glm::dvec2 at) const {
    const bool wraps = layout_ == Layout::Mercator;
    if (wraps) at.x -= std::round(at.x - anchorX_);
    const glm::dvec2 pixel = at * sidePx_ - (layout_ == Layout::Cube ? 0.0 : 0.5);
    const glm::dvec2 within = glm::clamp(pixel, glm::dvec2(0), lastPixel_);
    return glm::dvec2(wraps ? pixel.x : within.x, within.y) - originPx();
}

void WindowBounds::include(const glm::dvec2& at) {
    const glm::dvec2 pixel = toPixel(at);
    const double marginPx = std::max<double>(featherPx_, holeReachPx) + 1;
    const glm::dvec2 endless(layout_ == Layout::Mercator ? INFINITY : 0, 0);
    low_ = glm::min(low_, glm::max(glm::floor(pixel - marginPx), -endless - originPx()));
    high_ = glm::max(high_, glm::min(glm::ceil(pixel + marginPx), lastPixel_ + endless - originPx()));
}

bool WindowBounds::holds(const glm::dvec2& at) const {
    return !hasBoundary_ || (at.x >= 0 && at.y >= 0 && at.x <= extent_.x && at.y <= extent_.y);
}

double WindowBounds::insideFraction(const glm::dvec2& at) const {
    if (!hasBoundary_) return 1;
    const double reach = featherPx_ / sidePx_;
    const glm::dvec2 inside = glm::max(glm::min(at + reach, extent_) - glm::max(at - reach, 0.0), 0.0) / (2 * reach);
    return inside.x * inside.y;
}

HeightWindow::HeightWindow(const WindowBounds& bounds, const TileFinder& find)
    : bounds_(bounds),
      first_(bounds.low_),
      size_(bounds.high_ - bounds.low_ + 1.0),
      heightsM_(static_cast<size_t>(size_.x) * size_.y, NAN) {
    const auto tileOf = [&](const glm::dvec2& pixel) {
        glm::ivec2 tile(glm::floor(pixel / static_cast<double>(bounds.tilePx_)));
        // A face's last row and column belong to the tile before them.
        return bounds.layout_ == Layout::Cube ? glm::min(tile, (1 << bounds.zoom_) - 1 - bounds.originTile_) : tile;
    };
    for (int y = tileOf(bounds.low_).y; y <= tileOf(bounds.high_).y; ++y) {
        for (int x = tileOf(bounds.low_).x; x <= tileOf(bounds.high_).x; ++x) copyTile({x, y}, find);
    }
    const auto holes = std::ranges::count_if(heightsM_, [](float heightM) { return std::isnan(heightM); });
    if (holes == 0 || holes == std::ssize(heightsM_)) return;
    std::vector<bool> isHole(heightsM_.size());
    for (size_t i = 0; i < isHole.size(); ++i) isHole[i] = std::isnan(heightsM_[i]);
    toHole_ = stepsToNearestSeed(isHole, size_.x);
}

void HeightWindow::copyTile(const glm::ivec2& tile, const TileFinder& find) {
    const glm::uvec2 address(tile + bounds_.originTile_);
    const uint32_t across = 1U << bounds_.zoom_;
    const SharedHeightTile heights = find({bounds_.zoom_, address.x % across + bounds_.pyramid_ * across, address.y});
    lacksTiles_ |= !heights;
    const int side = bounds_.tilePx_ + (bounds_.layout_ == Layout::Cube ? 1 : 0);
    if (!heights || heights->empty()) return;
    // The source's first tile has only just revealed the tile size.
    if (std::ssize(*heights) != side * side) {
        lacksTiles_ = true;
        return;
    }
    const glm::ivec2 corner = tile * bounds_.tilePx_;
    const glm::ivec2 from = glm::max(corner, first_);
    const glm::ivec2 to = glm::min(corner + side, first_ + size_);
    for (int y = from.y; y < to.y; ++y) {
        std::copy_n(&(*heights)[(y - corner.y) * side + from.x - corner.x], to.x - from.x,
                    &heightsM_[(y - first_.y) * size_.x + from.x - first_.x]);
    }
}

HeightWindow::Taps HeightWindow::tapsAt(const glm::dvec2& at) const {
    const glm::dvec2 pixel = bounds_.toPixel(at) - glm::dvec2(first_);
    const glm::ivec2 low(pixel);
    const glm::ivec2 high = glm::min(low + 1, size_ - 1);
    const glm::dvec2 share = pixel - glm::dvec2(low);
    const auto index = [&](int x, int y) { return static_cast<size_t>(y) * size_.x + x; };
    return {{index(low.x, low.y), index(high.x, low.y), index(low.x, high.y), index(high.x, high.y)},
            {(1 - share.x) * (1 - share.y), share.x * (1 - share.y), (1 - share.x) * share.y, share.x * share.y}};
}

double HeightWindow::heightM(const glm::dvec2& at) const {
    const auto [indices, weights] = tapsAt(at);
    double sum = 0;
    double weight = 0;
    for (size_t i = 0; i < 4; ++i) {
        if (!std::isnan(heightsM_[indices[i]])) {
            sum += weights[i] * heightsM_[indices[i]];
            weight += weights[i];
        } else if (weights[i] == std::ranges::max(weights)) {
            return NAN;
        }
    }
    return sum / weight;
}

double HeightWindow::filledM(size_t index) const {
    if (!std::isnan(heightsM_[index])) return heightsM_[index];
    const glm::ivec2 from(index % size_.x, index / size_.x);
    double sum = 0;
    double weight = 0;
    double nearestPx = INFINITY;
    int sides = 0;
    for (const glm::ivec2 step : {glm::ivec2(1, 0), {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
        for (int steps = 1; steps <= holeReachPx; ++steps) {
            const glm::ivec2 to = from + step * steps;
            if (to != glm::clamp(to, glm::ivec2(0), size_ - 1)) break;
            const float heightM = heightsM_[to.y * size_.x + to.x];
            if (std::isnan(heightM)) continue;
            const double awayPx = glm::length(glm::dvec2(to - from));
            sum += heightM / (awayPx * awayPx);
            weight += 1 / (awayPx * awayPx);
            nearestPx = std::min(nearestPx, awayPx);
            ++sides;
            break;
        }
    }
    const bool isEnclosed = sides >= 6;
    return sides == 0 ? 0 : sum / weight * (isEnclosed ? 1 : eased(1 - nearestPx / bankPx));
}

double HeightWindow::fallbackM(const glm::dvec2& at) const {
    const glm::dvec2 outside = glm::max(glm::max(-at, at - bounds_.extent_), 0.0);
    const double outsidePx = bounds_.hasBoundary_ ? glm::length(outside) * bounds_.sidePx_ : 0;
    const auto [indices, weights] = tapsAt(at);
    if (outsidePx >= bankPx || (toHole_.empty() && std::isnan(heightsM_[indices[0]]))) return NAN;
    double sum = 0;
    for (size_t i = 0; i < 4; ++i) sum += weights[i] * filledM(indices[i]);
    return sum == 0 ? NAN : sum * eased(1 - outsidePx / bankPx);
}

double HeightWindow::pixelsToHole(const glm::dvec2& at) const {
    if (toHole_.empty()) return INFINITY;
    const auto [indices, weights] = tapsAt(at);
    double sum = 0;
    for (size_t i = 0; i < 4; ++i) sum += weights[i] * glm::length(glm::dvec2(toHole_[indices[i]]));
    return sum;
}

}  // namespace geodrape::terrain
