#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace geodrape::scene {

/// How the memory budget is divided. It follows from the layers and not from the view, so it cannot oscillate.
struct MemoryPlan {
    size_t atlasBytes = 0;
    /// Kept free for tiles that are being downloaded and decoded.
    size_t transitBytes = 0;
    /// For the geometry of meshes and clouds.
    size_t chunkBytes = 0;
    size_t terrainBytes = 0;
    size_t vectorBytes = 0;
};

/// The part of the budget that the measuring tools' caches get. Drawing has the rest while there are measurements.
constexpr size_t toolCacheBytes(size_t budgetBytes) {
    return budgetBytes / 4;
}

/// `maps` is the number of maps, and `fileBytes` what all meshes and clouds would take if they were loaded whole.
MemoryPlan planMemory(size_t budgetBytes, size_t maps, size_t fileBytes, bool hasTerrain = false,
                      bool hasVectors = false);

/// One consumer's claim on a budget.
struct BudgetClaim {
    /// The most that this consumer can use.
    double most = 0;
    double weight = 1;
};

/// Shares `total` in proportion to the weights, and passes on what a claim cannot use.
std::vector<double> divideBudget(double total, std::span<const BudgetClaim> claims);

}  // namespace geodrape::scene
