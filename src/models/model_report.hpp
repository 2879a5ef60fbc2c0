#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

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
/// Blocks; throws InputError or Cancelled.
ModelReport reportModel(const ModelRequest& request, const OpenContext& context);

/// For people, with a blank line between reports. Ends with a line end.
std::string reportText(std::span<const ModelReport> reports);
/// One object for one report, and else an array of them. Ends with a line end.
std::string reportJson(std::span<const ModelReport> reports);

}  // namespace geodrape
