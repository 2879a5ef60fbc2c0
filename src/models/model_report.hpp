#pragma once

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "geo/site.hpp"
#include "models/model.hpp"

namespace geodrape::models {

/// What `geodrape info` says of one model.
struct ModelReport {
    /// The model, without its LOD tree.
    Model model;
    /// Bounds of all points in longitude and latitude. Empty if the model is not georeferenced.
    std::optional<geo::GeoBox> bounds;
    /// The lowest and highest point above sea level, or along the file's up axis if it is not georeferenced.
    std::array<double, 2> heightsM{0, 0};
};

/// Measures every point (of a remote COPC file, only the top levels) without building an index.
/// Coordinates are transformed through the site's datum. Blocks; throws InputError or Cancelled.
ModelReport reportModel(const ModelRequest& request, const OpenContext& context,
                        const std::shared_ptr<const geo::Site>& site = nullptr);

/// The report as readable text, ending in a newline.
std::string modelText(const ModelReport& report);
nlohmann::ordered_json modelJson(const ModelReport& report);

}  // namespace geodrape::models
