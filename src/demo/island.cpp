#include "demo/island.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace geodrape::demo::island {
namespace {

constexpr double gridCos = 0.9396926207859084;
constexpr double gridSin = 0.3420201433256687;
constexpr double townRadiusM = 520;
constexpr glm::dvec2 townCentre{-30, 0};
/// A city block has two rows of four plots.
constexpr glm::dvec2 plotSizeM{cityBlockSizeM.x / 4, cityBlockSizeM.y / 2};

}  // namespace

double noise(int first, int second, int third) {
    uint32_t mixed = static_cast<uint32_t>(first) * 0x9E3779B1U ^ static_cast<uint32_t>(second) * 0x85EBCA77U ^
                     static_cast<uint32_t>(third) * 0xC2B2AE3DU;
    for (int round = 0; round < 2; ++round) mixed = (mixed ^ mixed >> 15U) * 0x2C1B3C6DU;
    return (mixed ^ mixed >> 16U) / 4294967296.0;
}

glm::dvec2 toGrid(const glm::dvec2& position) {
    return {gridCos * position.x + gridSin * position.y, gridCos * position.y - gridSin * position.x};
}

glm::dvec2 fromGrid(const glm::dvec2& onGrid) {
    return {gridCos * onGrid.x - gridSin * onGrid.y, gridCos * onGrid.y + gridSin * onGrid.x};
}

double distanceToLand(const glm::dvec2& position) {
    const double fromCentreM = glm::length(position);
    // Far from the coast, its bays do not matter.
    if (fromCentreM < 500 || fromCentreM > 1500) return fromCentreM - 760;
    const double angle = std::atan2(position.y, position.x);
    return fromCentreM - (760 + 80 * std::sin(3 * angle + 1) + 45 * std::sin(5 * angle) + 14 * std::sin(13 * angle));
}

double distanceToTown(const glm::dvec2& position) {
    return std::max(glm::distance(position, townCentre) - townRadiusM,
                    parkRadiusM - glm::distance(position, hillCentre));
}

double distanceToFootpath(const glm::dvec2& position) {
    // A spiral up the hill.
    constexpr double turnSpacingM = 62;
    const glm::dvec2 offset = position - hillCentre;
    const double fromTopM = glm::length(offset);
    const double spiralM = fromTopM - turnSpacingM * std::atan2(offset.y, offset.x) / (2 * std::numbers::pi);
    return std::min(std::abs(std::remainder(spiralM, turnSpacingM)), std::max(fromTopM - 16, 0.0));
}

double groundHeightM(const glm::dvec2& position) {
    const glm::dvec2 offset = position - hillCentre;
    const double inward = std::max(1 - glm::length(offset) / (parkRadiusM - 10), 0.0);
    const double rise = inward * inward * (3 - 2 * inward);
    return rise * (48 + 36 * (1 - rise) * std::sin(offset.x / 47 + 1) * std::cos(offset.y / 39));
}

bool isSquare(const glm::dvec2& onGrid) {
    const glm::ivec2 cityBlock(glm::floor(onGrid / cityBlockSizeM));
    return noise(cityBlock.x, cityBlock.y, 0) < 0.1;
}

double House::distanceTo(const glm::dvec2& onGrid) const {
    const glm::dvec2 beyond = glm::abs(onGrid - centre) - halfSizeM;
    return std::max(beyond.x, beyond.y);
}

double House::roofHeightM(const glm::dvec2& onGrid) const {
    return std::lerp(ridgeM, eavesM, std::abs(onGrid.y - centre.y) / halfSizeM.y);
}

std::optional<House> houseOnPlot(const glm::dvec2& onGrid) {
    const glm::dvec2 plot = glm::floor(onGrid / plotSizeM);
    const auto randomTrait = [&](int trait) {
        return noise(static_cast<int>(plot.x), static_cast<int>(plot.y), trait);
    };
    const glm::dvec2 plotCentre = (plot + 0.5) * plotSizeM;
    const glm::dvec2 cityBlockCentre = (glm::floor(onGrid / cityBlockSizeM) + 0.5) * cityBlockSizeM;
    const glm::dvec2 inCityBlock = plotCentre - cityBlockCentre;

    House house;
    house.halfSizeM = {6.5 + 2.2 * randomTrait(1), 5.5 + 3 * randomTrait(2)};
    // Clear of the cross street, and in line with its neighbours along the front.
    house.centre =
        cityBlockCentre + glm::dvec2(inCityBlock.x * 0.89, std::copysign(26 - house.halfSizeM.y, inCityBlock.y));
    if (randomTrait(3) < 0.08 || isSquare(onGrid) || distanceToTown(fromGrid(house.centre)) > -21) return std::nullopt;
    house.eavesM = 5 + 11 * randomTrait(4) * randomTrait(4);
    house.ridgeM = house.eavesM + house.halfSizeM.y * (randomTrait(5) < 0.2 ? 0.05 : 0.6);
    house.shade = randomTrait(6);
    return house;
}

std::vector<House> allHouses() {
    std::vector<House> houses;
    const glm::ivec2 reach((townRadiusM + glm::length(townCentre)) / plotSizeM + 1.0);
    for (int row = -reach.y; row < reach.y; ++row) {
        for (int column = -reach.x; column < reach.x; ++column) {
            if (const auto house = houseOnPlot((glm::dvec2(column, row) + 0.5) * plotSizeM)) houses.push_back(*house);
        }
    }
    return houses;
}

}  // namespace geodrape::demo::island
