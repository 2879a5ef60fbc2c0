#pragma once

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "geo/site.hpp"
#include "models/model.hpp"

namespace geodrape {

/// What `geodrape info` says of one model.
struct ModelReport {
    /// It has no tree.
    Model model;
    /// Around every point. Empty with no known place.
    std::optional<GeoBox> bounds;
    /// The lowest and highest point: over the sea, or with no known place along the file's up axis.
    std::array<double, 2> heightsM{0, 0};
};

/// Measures every point, but only the top levels of a remote COPC file, and builds no index.
/// It is placed by way of the site's datum. Blocks; throws InputError or Cancelled.
ModelReport reportModel(const ModelRequest& request, const OpenContext& context,
                        const std::shared_ptr<const Site>& site = nullptr);

/// For people. Ends with a line end.
std::string modelText(const ModelReport& report);
nlohmann::ordered_json modelJson(const ModelReport& report);

}  // namespace geodrape
