#include "analysis/surfaces/plan_frame.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/gtc/bitfield.hpp>

namespace geodrape::analysis {

std::vector<uint32_t> inMortonOrder(std::span<const glm::dvec2> points) {
    glm::dvec2 low(INFINITY);
    glm::dvec2 high(-INFINITY);
    for (const glm::dvec2& point : points) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    const double scale = 65535 / std::max({high.x - low.x, high.y - low.y, 1e-9});
    std::vector<uint64_t> keys(points.size());
    for (size_t i = 0; i < points.size(); ++i) {
        const glm::u16vec2 cell((points[i] - low) * scale);
        keys[i] = uint64_t{glm::bitfieldInterleave(cell.x, cell.y)} << 32U | i;
    }
    std::ranges::sort(keys);
    std::vector<uint32_t> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](uint64_t key) { return static_cast<uint32_t>(key); });
    return order;
}

}  // namespace geodrape::analysis
