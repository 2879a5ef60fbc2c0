#pragma once

#include <glm/vec2.hpp>
#include <optional>
#include <vector>

#include "geo/wgs84.hpp"

// The layout of the demo's invented island, from which its map, its mesh and its cloud are all generated. Positions are
// metres east and north of `origin`. Distances to shapes are negative inside.
namespace geodrape::demo::island {

/// The island lies in the open Atlantic, where it hides no real place.
constexpr geo::Geodetic origin{36.5, -21, 0};

constexpr glm::dvec2 hillCentre{190, 30};
constexpr double parkRadiusM = 185;
/// The cloud covers this radius round the hill; the mesh has the houses outside it.
constexpr double scanRadiusM = 275;
/// The size of a city block, from street to street, along the street grid's axes.
constexpr glm::dvec2 cityBlockSizeM{104, 72};

/// These convert between east and north and the street grid's axes, which are rotated against them.
glm::dvec2 toGrid(const glm::dvec2& position);
glm::dvec2 fromGrid(const glm::dvec2& onGrid);

double distanceToLand(const glm::dvec2& position);
/// The distance to the area that has streets.
double distanceToTown(const glm::dvec2& position);
double distanceToFootpath(const glm::dvec2& position);
double groundHeightM(const glm::dvec2& position);
/// Whether the city block at this point of the street grid is a green square.
bool isSquare(const glm::dvec2& onGrid);

struct House {
    /// The house's centre and size are in the street grid's coordinates. The ridge runs along x.
    glm::dvec2 centre{0};
    glm::dvec2 halfSizeM{0};
    double eavesM = 0;
    double ridgeM = 0;
    /// A number from 0 to 1 that varies the house's colours.
    double shade = 0;

    double distanceTo(const glm::dvec2& onGrid) const;
    double roofHeightM(const glm::dvec2& onGrid) const;
};

/// The house on the plot at this point of the street grid, if there is one.
std::optional<House> houseOnPlot(const glm::dvec2& onGrid);
std::vector<House> allHouses();

/// A hash of three numbers, from 0 to 1.
double noise(int first, int second, int third);

}  // namespace geodrape::demo::island
