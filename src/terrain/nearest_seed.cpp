#include "terrain/nearest_seed.hpp"

#include <cstdint>

namespace geodrape::terrain {

// Danielsson's distance transform (1980): in two sweeps, each cell adopts a neighbour's seed if that is nearer.
std::vector<glm::ivec2> stepsToNearestSeed(const std::vector<bool>& isSeed, int width) {
    constexpr int far = 1 << 28;
    const int height = static_cast<int>(isSeed.size()) / width;
    std::vector<glm::ivec2> steps(isSeed.size());
    for (size_t i = 0; i < steps.size(); ++i) steps[i] = glm::ivec2(isSeed[i] ? 0 : far);

    const auto squared = [](const glm::ivec2& step) { return int64_t{step.x} * step.x + int64_t{step.y} * step.y; };
    const auto borrow = [&](int x, int y, int right, int down) {
        if (x + right < 0 || x + right >= width || y + down < 0 || y + down >= height) return;
        const glm::ivec2 through = steps[(y + down) * width + x + right] + glm::ivec2(right, down);
        if (glm::ivec2& own = steps[y * width + x]; squared(through) < squared(own)) own = through;
    };
    for (const int back : {-1, 1}) {
        for (int row = 0; row < height; ++row) {
            const int y = back < 0 ? row : height - 1 - row;
            for (int x = 0; x < width; ++x) {
                for (int right = -1; right <= 1; ++right) borrow(x, y, right, back);
                borrow(x, y, -1, 0);
            }
            for (int x = width - 1; x >= 0; --x) borrow(x, y, 1, 0);
        }
    }
    return steps;
}

}  // namespace geodrape::terrain
