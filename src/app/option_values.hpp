#pragma once

#include <string_view>

#include "scene/scene.hpp"

// Parsers for the values of options. Each throws UsageError with what it expected, and the caller adds the option's
// name.
namespace geodrape::app {

double parseNumberIn(std::string_view text, double least, double most);
int parseWholeNumberIn(std::string_view text, int least, int most);
float parseIn(std::string_view text, scene::Range<float> range);
std::pair<float, float> parsePairIn(std::string_view text, scene::Range<float> first, scene::Range<float> second);
glm::dvec3 parseTriple(std::string_view text);
geo::Geodetic parseOrigin(std::string_view text);
/// parsePlace() and parseGridPlace() return the longitude or easting as x. With no height, z is NaN.
glm::dvec3 parsePlace(std::string_view text);
glm::dvec3 parseGridPlace(std::string_view text);
/// Accepts any text that is not empty.
std::string parseName(std::string_view text);
analysis::CloudSurface parseCloudSurface(std::string_view text);
geo::GeoBox parseBounds(std::string_view text);
geo::Camera parseCamera(std::string_view text);
glm::ivec2 parseSize(std::string_view text);
scene::Rgb parseRgb(std::string_view text);
scene::Colouring parseColouring(std::string_view text);
models::UpAxis parseUpAxis(std::string_view text);
models::HeightDatum parseHeightDatum(std::string_view text);
bool parseNorthingFirst(std::string_view text);
/// Returns the unit's length in metres.
double parseLengthUnit(std::string_view text);

bool parseFeet(std::string_view text);
scene::ViewMode parseViewMode(std::string_view text);

}  // namespace geodrape::app
