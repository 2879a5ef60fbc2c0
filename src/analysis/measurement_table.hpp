#pragma once

#include "analysis/answer_text.hpp"
#include "formats/vector/attribute_table.hpp"
#include "formats/vector/feature_table.hpp"

namespace geodrape::analysis {

/// The kind of geometry that a measurement is exported with.
formats::Shape shapeOf(Measurement::Kind kind);

/// A row for each answer, and a column for each figure that any has, with the unit in its name. The geometry is in the
/// CRS of `grid`, or in WGS84 if `grid` is null.
formats::AttributeTable measurementTable(std::span<const NamedAnswer> answers, const MapGrid* grid, bool feet);

/// The table as CSV, with a header row, and the geometry in a last column named WKT.
std::string tableCsv(const formats::AttributeTable& table);

}  // namespace geodrape::analysis
