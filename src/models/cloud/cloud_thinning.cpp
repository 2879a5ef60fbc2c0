#include "models/cloud/cloud_thinning.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::models {
namespace {

/// A point that is hidden by default must not stand for a cell, or it would leave a hole.
bool hiddenByDefault(const PointAttributes& attributes) {
    constexpr uint8_t lowNoise = 7;
    constexpr uint8_t highNoise = 18;
    return (attributes.flags & PointAttributes::withheldFlag) != 0 || attributes.classification == lowNoise ||
           attributes.classification == highNoise;
}

ThinnedPoints thinOnGrid(std::span<const CloudPoint> points, double cell) {
    struct Best {
        uint64_t cellKey;
        float offCentre;
        uint32_t point;
    };
    std::vector<Best> bests;
    const auto slotBits = static_cast<unsigned>(std::bit_width(points.size() * 3 / 2 + 1));
    // An open-addressing hash table of indices into `bests`, counted from one.
    std::vector<uint32_t> slots(size_t{1} << slotBits);

    // Adding this rounds a double to a whole number, with no integer to overflow.
    constexpr double rounder = 0x1.8p52;
    // A little under a half, so that a point on a cell's lower face belongs to it.
    constexpr double toCentre = 0.5 - 0x1p-20;
    const double perCell = 1 / cell;
    for (uint32_t i = 0; i < points.size(); ++i) {
        const glm::dvec3 inCells = points[i].position * perCell - toCentre;
        const glm::dvec3 rounded = inCells + rounder;
        const glm::dvec3 offset = inCells - (rounded - rounder);
        const Best candidate{
            std::bit_cast<uint64_t>(rounded.x) * 0x9E3779B97F4A7C15 +
                std::bit_cast<uint64_t>(rounded.y) * 0xC2B2AE3D27D4EB4F +
                std::bit_cast<uint64_t>(rounded.z) * 0x165667B19E3779F9,
            static_cast<float>(glm::dot(offset, offset) + (hiddenByDefault(points[i].attributes) ? 1 : 0)), i};
        size_t slot = candidate.cellKey >> (64 - slotBits);
        while (slots[slot] != 0 && bests[slots[slot] - 1].cellKey != candidate.cellKey)
            slot = (slot + 1) & (slots.size() - 1);
        if (slots[slot] == 0) {
            bests.push_back(candidate);
            slots[slot] = static_cast<uint32_t>(bests.size());
        } else if (Best& best = bests[slots[slot] - 1]; candidate.offCentre < best.offCentre) {
            best = candidate;
        }
    }

    ThinnedPoints thinned{.cell = cell};
    thinned.points.reserve(bests.size());
    for (const Best& best : bests) thinned.points.push_back(points[best.point]);
    return thinned;
}

double powerOfTwoAbove(double value) {
    return std::ldexp(1.0, std::max(std::ilogb(value), -400) + 1);
}

}  // namespace

double spacingOverFace(const geo::Box& bounds, size_t count) {
    const glm::dvec3 size = bounds.size();
    return std::sqrt(std::max({size.x * size.y, size.y * size.z, size.z * size.x}) / static_cast<double>(count));
}

ThinnedPoints thinPoints(std::span<const CloudPoint> points, const geo::Box& bounds, size_t mostPoints,
                         double finestCell) {
    const double guess =
        std::max(spacingOverFace(bounds, mostPoints), longestSide(bounds) / static_cast<double>(mostPoints));
    double cell = std::max(powerOfTwoAbove(guess), finestCell);
    ThinnedPoints thinned = thinOnGrid(points, cell);

    // The guess is too coarse where the points fill little of their box, as when there is an outlier.
    const size_t enough = std::min(mostPoints / 4, points.size() / 2);
    constexpr int mostTries = 8;
    for (int tries = 0; tries < mostTries && thinned.points.size() < enough && cell > finestCell; ++tries) {
        const double shortfall = static_cast<double>(enough) / static_cast<double>(thinned.points.size());
        cell = std::max(cell / powerOfTwoAbove(std::sqrt(shortfall)), finestCell);
        ThinnedPoints finer = thinOnGrid(points, cell);
        if (finer.points.size() > thinned.points.size()) thinned = std::move(finer);
    }
    // The grids nest, so a coarser one can start from what a finer one left.
    while (thinned.points.size() > mostPoints) thinned = thinOnGrid(thinned.points, 2 * thinned.cell);
    return thinned;
}

}  // namespace geodrape::models
