#pragma once

#include <span>

#include "analysis/answer.hpp"

// Answers as text and CSV. Where a function takes `placesIn`, it also gives the places in that grid unless it is null.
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
/// To how many decimals JSON and tables keep a number.
int storedDecimals(Figure::Unit unit);

/// A value with its unit, or "no data". A large area, or a volume in feet, also has a larger unit: "54,775 m² (5.48
/// ha)".
std::string formatFigure(const Figure& figure, bool feet);
/// A value with one unit only, for where space is short.
std::string formatBriefly(const Figure& figure, bool feet);
/// "50.0%". A share that is neither none nor all does not round to either.
std::string formatShare(double share);
/// "dsm.tif 75.0%; world 25.0%".
std::string sourcesText(std::span<const SourceShare> sources);

/// A line for each figure, for the sources, and for each warning.
std::string answerText(const Answer& answer, bool feet, const MapGrid* placesIn = nullptr);
/// Each answer's text under its name.
std::string answersText(std::span<const NamedAnswer> answers, bool feet);
/// A bare number on each line.
std::string listText(std::span<const double> metres, bool feet);

/// A field that a spreadsheet takes for text, whatever it holds.
std::string csvText(std::string_view text);
std::string profileCsv(std::span<const ProfilePoint> path, bool feet, const MapGrid* placesIn = nullptr);

// Answers as JSON, which is always metric, with null for no data.

/// With `withPath`, it has the path's distances and heights too.
std::string answerJson(const Answer& answer, bool withPath, const MapGrid* placesIn = nullptr);
/// An array of answers, each with its `name` and `kind`.
std::string answersJson(std::span<const NamedAnswer> answers, const MapGrid* placesIn = nullptr);
/// `{"KEY": [...]}`, and then all that answerJson() gives.
std::string listJson(std::string_view key, std::span<const double> metres, const Answer& answer,
                     const MapGrid* placesIn = nullptr);
/// A FeatureCollection with the path as one LineString, or with nothing if there is none.
std::string pathGeoJson(const Answer& answer);

}  // namespace geodrape::analysis
