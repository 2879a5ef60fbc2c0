#pragma once

#include <span>

#include "analysis/answer.hpp"

namespace geodrape {

/// With its unit, or "no data".
std::string formatFigure(const Figure& figure, bool feet);
/// A line for each figure and note.
std::string answerText(const Answer& answer, bool feet);
/// Always metric. With `withPath`, it has the path's distances and heights too.
std::string answerJson(const Answer& answer, bool withPath);
/// A bare number on each line.
std::string listText(std::span<const double> metres, bool feet);
/// `{"KEY": [...]}`, with null for NaN.
std::string listJson(std::string_view key, std::span<const double> metres);

std::string profileCsv(std::span<const ProfilePoint> path, bool feet);
/// A FeatureCollection with the path as one LineString, or with nothing if there is none.
std::string pathGeoJson(const Answer& answer);

}  // namespace geodrape
