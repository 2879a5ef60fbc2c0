#pragma once

#include <filesystem>

#include "analysis/answer.hpp"

// These write GeoTIFF files atomically. Each throws InputError or Cancelled.
namespace geodrape::analysis {

/// Writes the viewshed in an azimuthal equidistant projection centred on the eye.
void writeViewshed(const std::filesystem::path& path, const Viewshed& viewshed);

/// Writes the surface that the tools measure (terrain, meshes and clouds together) as a DEM in WGS84 degrees. With no
/// `cellM`, the cells are as fine as the data, up to about 16 million of them. The result reports the cell size, the
/// layers that the heights came from, and any warnings.
Answer writeTerrain(const std::filesystem::path& path, const geo::GeoBox& area, std::optional<double> cellM,
                    World& world, Progress& progress, CloudSurface surface = CloudSurface::Top);

}  // namespace geodrape::analysis
