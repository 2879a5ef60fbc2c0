#include "analysis/area_samples.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::analysis {
namespace {

/// The lines' slope is the golden ratio, which is the furthest from that of any row of a grid.
constexpr glm::dvec2 along(0.85065080835204, 0.52573111211913);
constexpr glm::dvec2 across(-0.52573111211913, 0.85065080835204);

}  // namespace

AreaSamples::AreaSamples(std::span<const std::vector<glm::dvec2>> rings, double spacingM) : spacingM_(spacingM) {
    // The number of a line, and how far along it a side crosses it.
    std::vector<std::pair<int64_t, double>> crossings;
    for (const std::vector<glm::dvec2>& ring : rings) {
        for (size_t i = 0; i < ring.size(); ++i) {
            const auto turned = [&](size_t corner) {
                const glm::dvec2& at = ring[corner % ring.size()];
                return glm::dvec2(glm::dot(at, along), glm::dot(at, across) / spacingM - 0.5);
            };
            const glm::dvec2 from = turned(i);
            const glm::dvec2 to = turned(i + 1);
            const auto end = static_cast<int64_t>(std::ceil(std::max(from.y, to.y)));
            for (auto line = static_cast<int64_t>(std::ceil(std::min(from.y, to.y))); line < end; ++line)
                crossings.emplace_back(line,
                                       std::lerp(from.x, to.x, (static_cast<double>(line) - from.y) / (to.y - from.y)));
        }
    }
    std::ranges::sort(crossings);
    for (size_t i = 0; i + 1 < crossings.size(); i += 2) {
        const Span span{(static_cast<double>(crossings[i].first) + 0.5) * spacingM, crossings[i].second,
                        crossings[i + 1].second};
        if (span.toM > span.fromM) count_ += countOn(spans_.emplace_back(span));
    }
}

size_t AreaSamples::countOn(const Span& span) const {
    return static_cast<size_t>(std::max(std::round((span.toM - span.fromM) / spacingM_), 1.0));
}

bool AreaSamples::takeBatch(size_t most, std::vector<glm::dvec2>& points, std::vector<double>& areasM2) {
    for (; next_ < spans_.size() && points.size() < most; ++next_) {
        const Span& span = spans_[next_];
        const size_t count = countOn(span);
        const double stepM = (span.toM - span.fromM) / static_cast<double>(count);
        for (size_t i = 0; i < count; ++i)
            points.push_back(along * (span.fromM + (static_cast<double>(i) + 0.5) * stepM) + across * span.acrossM);
        areasM2.resize(points.size(), stepM * spacingM_);
    }
    return !points.empty();
}

}  // namespace geodrape::analysis
