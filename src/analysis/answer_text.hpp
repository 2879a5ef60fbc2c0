#pragma once

#include <span>

#include "analysis/answer.hpp"

// Answers as text and CSV. Where a function takes `placesIn`, it also gives coordinates in that CRS, unless it is null.
namespace geodrape::analysis {

class MapGrid;

/// One of many answers that are reported together.
struct NamedAnswer {
    std::string name;
    Measurement asked;
    Answer answer;
};

/// "top" or "ground".
std::string_view surfaceName(CloudSurface surface);
/// The number of decimals that JSON and tables keep for a value in this unit.
int storedDecimals(Figure::Unit unit);

/// A value with its unit, or "no data". A large area, or a volume in feet, also has a larger unit: "54,775 m² (5.48
/// ha)".
std::string formatFigure(const Figure& figure, bool feet);
/// A value with one unit only, for where space is short.
std::string formatBriefly(const Figure& figure, bool feet);
/// "50.0%". Only exactly 0 and 1 are shown as 0% and 100%.
std::string formatShare(double share);
/// "dsm.tif 75.0%; world 25.0%".
std::string sourcesText(std::span<const SourceShare> sources);

/// A line for each figure, for the sources, and for each warning.
std::string answerText(const Answer& answer, bool feet, const MapGrid* placesIn = nullptr);
/// Each answer's text under its name.
std::string answersText(std::span<const NamedAnswer> answers, bool feet);
/// The lengths or heights as bare numbers, one on each line.
std::string listText(std::span<const double> metres, bool feet);

/// Escapes text as a CSV field that a spreadsheet reads as text, whatever it holds.
std::string csvText(std::string_view text);
std::string profileCsv(std::span<const ProfilePoint> path, bool feet, const MapGrid* placesIn = nullptr);

// Answers as JSON, which is always metric, with null for no data.

/// With `withPath`, the JSON includes the distances and heights of Answer::path.
std::string answerJson(const Answer& answer, bool withPath, const MapGrid* placesIn = nullptr);
/// An array of answers, each with its `name` and `kind`.
std::string answersJson(std::span<const NamedAnswer> answers, const MapGrid* placesIn = nullptr);
/// An object with `metres` as an array under `key`, followed by the members that answerJson() gives.
std::string listJson(std::string_view key, std::span<const double> metres, const Answer& answer,
                     const MapGrid* placesIn = nullptr);
/// A FeatureCollection with Answer::path as one LineString, or with no feature if the answer has no path.
std::string pathGeoJson(const Answer& answer);

}  // namespace geodrape::analysis
