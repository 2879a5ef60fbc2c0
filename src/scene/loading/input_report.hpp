#pragma once

#include <variant>

#include "models/model_report.hpp"
#include "scene/services.hpp"
#include "tiles/sources/raster/raster_facts.hpp"

namespace geodrape::scene {

struct Project;

/// What `geodrape info` reports on a map, an elevation source or a vector source.
struct SourceReport {
    enum class Kind { Elevation, Map, Vector };

    Kind kind = Kind::Map;
    std::string name;
    /// The path or URL, with any API key removed.
    std::string location;
    std::string format;
    geo::GeoBox bounds;
    /// The source's coordinate systems. Empty for a tile set.
    geo::LayerCrsList crs;
    /// The size in pixels, for a raster file.
    std::optional<tiles::RasterSize> size;
    /// The coarsest and the finest zoom level, for tiles.
    std::optional<std::array<int, 2>> zooms;
    // For elevation only.
    std::optional<double> resolutionM;
    /// The lowest and the highest height above sea level. They are computed only for a local raster.
    std::optional<std::array<double, 2>> heightsM;
    /// For a vector file: the name of each layer, and its number of features.
    std::vector<std::pair<std::string, size_t>> layers;
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

using InputReport = std::variant<models::ModelReport, SourceReport>;

/// Opens whatever the window would, aligned to one common datum. Reports on the layers of `project`, which may be null,
/// and then on the paths in their order. Blocks; throws InputError, UsageError or Cancelled.
std::vector<InputReport> reportInputs(const Project* project, const std::vector<std::string>& paths,
                                      const models::PlacingOptions& placing, const std::string& columns,
                                      Services& services, Progress& progress);

/// The reports as text, with a blank line between them. Ends with a newline.
std::string reportText(std::span<const InputReport> reports);
/// The reports as JSON: an object for one report, and an array for several. Ends with a newline.
std::string reportJson(std::span<const InputReport> reports);

}  // namespace geodrape::scene
