#include "terrain/hole_bridging.hpp"

#include <algorithm>
#include <glm/common.hpp>

namespace geodrape::terrain {

bool HoleBridger::hasDataNear(const glm::dvec2& at) {
    const double cell = widest_ / 2;
    const glm::dvec2 node = glm::round(at / cell);
    const auto bits = [](double index) { return uint64_t{static_cast<uint32_t>(static_cast<int64_t>(index))}; };
    const auto [entry, isNew] = hasDataNear_.try_emplace(bits(node.x) << 32U | bits(node.y), false);
    for (int y = -2; isNew && y <= 2; ++y) {
        for (int x = -2; x <= 2 && !entry->second; ++x)
            entry->second = !std::isnan(heightAt_((node + glm::dvec2(x, y)) * cell));
    }
    return entry->second;
}

std::optional<HoleBridger::Edge> HoleBridger::findEdge(const glm::dvec2& from, const glm::dvec2& step,
                                                       double maxSteps) const {
    double inHole = 0;
    Edge edge{0, NAN};
    while (std::isnan(edge.heightM)) {
        if (edge.steps >= maxSteps) return std::nullopt;
        inHole = edge.steps;
        edge.steps = std::min(inHole + std::max(resolution_, inHole / 2), maxSteps);
        edge.heightM = heightAt_(from + step * edge.steps);
    }
    while (edge.steps - inHole > resolution_) {
        const double middle = (inHole + edge.steps) / 2;
        const double heightM = heightAt_(from + step * middle);
        if (std::isnan(heightM)) {
            inHole = middle;
        } else {
            edge = {middle, heightM};
        }
    }
    // The outer half of a raster's last pixel is level, so the height is taken from further in.
    const Edge inner{edge.steps + resolution_ / 2, heightAt_(from + step * (edge.steps + resolution_ / 2))};
    return std::isnan(inner.heightM) ? edge : inner;
}

std::optional<HoleBridger::Bridge> HoleBridger::bridge(const glm::dvec2& at) {
    if (!hasDataNear(at)) return std::nullopt;
    const double maxSteps = widest_ + 2 * resolution_;
    int lines = 0;
    int shortLines = 0;
    double sum = 0;
    double weights = 0;
    double width = INFINITY;
    for (const glm::dvec2 step : {glm::dvec2(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
        const std::optional<Edge> ahead = findEdge(at, step, maxSteps);
        const std::optional<Edge> behind = ahead ? findEdge(at, -step, maxSteps - ahead->steps) : std::nullopt;
        if (!ahead || !behind) continue;
        const double steps = ahead->steps + behind->steps;
        const double stretch = std::hypot(step.x, step.y);
        // The error of a linear interpolation grows with the product of the distances to its ends.
        const double weight = 1 / (ahead->steps * behind->steps * stretch * stretch);
        sum += weight * std::lerp(ahead->heightM, behind->heightM, ahead->steps / steps);
        weights += weight;
        width = std::min(width, steps * stretch);
        ++lines;
        shortLines += steps <= widest_ / 4 + 2 * resolution_ ? 1 : 0;
    }
    if (lines < 4 && shortLines < 3) return std::nullopt;
    return Bridge{sum / weights, width};
}

}  // namespace geodrape::terrain
