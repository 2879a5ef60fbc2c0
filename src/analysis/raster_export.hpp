#pragma once

#include <filesystem>

#include "analysis/answer.hpp"

// GeoTIFF files, written atomically. Each throws InputError or Cancelled.
namespace geodrape::analysis {

/// Writes it in an azimuthal equidistant projection about the eye.
void writeViewshed(const std::filesystem::path& path, const Viewshed& viewshed);

/// The survey surface as a DEM in degrees. With no `cellM`, it is as fine as the data. The answer has its cell, its
/// sources and its warnings.
Answer writeTerrain(const std::filesystem::path& path, const geo::GeoBox& area, std::optional<double> cellM,
                    World& world, Progress& progress, CloudSurface surface = CloudSurface::Top);

}  // namespace geodrape::analysis
