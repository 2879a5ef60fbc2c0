#pragma once

#include <span>

#include "formats/vector/attribute_table.hpp"
#include "formats/vector/feature_table.hpp"

namespace geodrape {

struct GeoPackageLayer {
    std::string name;
    /// Its geometries are POINT, LINESTRING or MULTIPOLYGON, in two dimensions.
    Shape shape = Shape::Point;
    AttributeTable table;
};

/// Atomically. `crs` is an authority's code or WKT, and coordinates have the easting or longitude first.
/// Throws InputError.
void writeGeoPackage(const std::string& path, const std::string& crs, std::span<const GeoPackageLayer> layers);

}  // namespace geodrape
