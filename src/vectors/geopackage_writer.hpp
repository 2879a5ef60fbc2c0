#pragma once

#include <filesystem>
#include <span>

#include "formats/vector/attribute_table.hpp"
#include "formats/vector/feature_table.hpp"

namespace geodrape::vectors {

/// One layer of features to write to a GeoPackage.
struct GeoPackageLayer {
    std::string name;
    /// Its geometries are POINT, LINESTRING or MULTIPOLYGON, in two dimensions.
    formats::Shape shape = formats::Shape::Point;
    formats::AttributeTable table;
};

/// Writes the file atomically. `crs` is an authority's code or WKT. Coordinates have the easting or longitude first.
/// Throws InputError.
void writeGeoPackage(const std::filesystem::path& path, const std::string& crs,
                     std::span<const GeoPackageLayer> layers);

}  // namespace geodrape::vectors
