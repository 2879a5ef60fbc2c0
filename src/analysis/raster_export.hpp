#pragma once

#include "analysis/answer.hpp"

// GeoTIFF files, written atomically. Each throws InputError or Cancelled.
namespace geodrape {

/// In an azimuthal equidistant projection about the eye.
void writeViewshed(const std::string& path, const Viewshed& viewshed);

/// The terrain with its edits and without the files, in degrees. With no `cellM`, as finely as its data.
void writeTerrain(const std::string& path, const GeoBox& area, std::optional<double> cellM, World& world,
                  Progress& progress);

}  // namespace geodrape
