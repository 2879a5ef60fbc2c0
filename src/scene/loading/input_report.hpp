#pragma once

#include <variant>

#include "models/model_report.hpp"
#include "scene/services.hpp"
#include "tiles/sources/raster/raster_facts.hpp"

namespace geodrape {

struct Project;

/// What `geodrape info` says of a map, of elevation or of vectors.
struct SourceReport {
    enum class Kind { Elevation, Map, Vector };

    Kind kind = Kind::Map;
    std::string name;
    /// Free of keys.
    std::string location;
    std::string format;
    GeoBox bounds;
    /// Empty for tiles.
    LayerCrsList crs;
    /// Of a raster.
    std::optional<RasterSize> size;
    /// Of tiles: the coarsest and the finest.
    std::optional<std::array<int, 2>> zooms;
    // Of elevation.
    std::optional<double> resolutionM;
    /// The lowest and highest, over the sea. Only a local raster is read for them.
    std::optional<std::array<double, 2>> heightsM;
    /// Of a vector file: the name of each layer, and its count of features.
    std::vector<std::pair<std::string, size_t>> layers;
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

using InputReport = std::variant<ModelReport, SourceReport>;

/// Opens whatever the window would, as one site. Reports on the layers of `project`, which may be null, and then
/// on the paths in their order.
/// Blocks; throws InputError, UsageError or Cancelled.
std::vector<InputReport> reportInputs(const Project* project, const std::vector<std::string>& paths,
                                      const PlacingOptions& placing, const std::string& columns, Services& services,
                                      Progress& progress);

/// For people, with a blank line between reports. Ends with a line end.
std::string reportText(std::span<const InputReport> reports);
/// One object for one report, and else an array of them. Ends with a line end.
std::string reportJson(std::span<const InputReport> reports);

}  // namespace geodrape
