#pragma once

#include <filesystem>

#include "analysis/answer_text.hpp"
#include "scene/scene.hpp"

namespace geodrape::scene {

/// A measurement's name as the user gave it, or else its kind and its number in the list.
std::string measurementName(const Scene& scene, size_t index);

/// Whether the path's extension is .csv or .gpkg.
bool isMeasurementFile(const std::filesystem::path& path);

/// Writes a GeoPackage if the path ends in .gpkg, and else CSV, atomically. The geometry is in the CRS of `grid`, or in
/// WGS84 if `grid` is null. Throws InputError.
void exportMeasurements(const std::filesystem::path& path, std::span<const analysis::NamedAnswer> answers,
                        const analysis::MapGrid* grid, bool feet);

}  // namespace geodrape::scene
