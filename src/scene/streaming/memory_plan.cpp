#include "scene/streaming/memory_plan.hpp"

#include <algorithm>
#include <numeric>

#include "tiles/tile_pixels.hpp"

namespace geodrape::scene {

MemoryPlan planMemory(size_t budgetBytes, size_t maps, size_t fileBytes, bool hasTerrain, bool hasVectors) {
    constexpr size_t tilesInTransit = 6;
    constexpr size_t mostTerrainBytes = 128 << 20;
    MemoryPlan plan;
    plan.terrainBytes = hasTerrain ? std::min(budgetBytes / 4, mostTerrainBytes) : 0;
    budgetBytes -= plan.terrainBytes;
    plan.vectorBytes = !hasVectors ? 0 : maps + fileBytes == 0 ? budgetBytes : budgetBytes / 5 * 2;
    budgetBytes -= plan.vectorBytes;
    if (maps == 0) {
        plan.chunkBytes = budgetBytes;
        return plan;
    }
    plan.chunkBytes = std::min(fileBytes, budgetBytes / 5 * 3);
    const size_t forTiles = budgetBytes - plan.chunkBytes;
    plan.transitBytes = std::min(maps * tilesInTransit * tiles::tileBytes(tiles::tileMipLevels), forTiles / 6);
    plan.atlasBytes = forTiles - plan.transitBytes;
    return plan;
}

std::vector<double> divideBudget(double total, std::span<const BudgetClaim> claims) {
    // The claims that are soonest satisfied go first.
    std::vector<size_t> order(claims.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t i) { return claims[i].most / claims[i].weight; });

    double weightLeft = 0;
    for (const BudgetClaim& claim : claims) weightLeft += claim.weight;
    std::vector<double> shares(claims.size());
    for (const size_t i : order) {
        shares[i] = std::min(claims[i].most, total * claims[i].weight / std::max(weightLeft, claims[i].weight));
        total -= shares[i];
        weightLeft -= claims[i].weight;
    }
    return shares;
}

}  // namespace geodrape::scene
