#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/model.hpp"

namespace geodrape::models {

/// A coordinate system that a file might be in.
struct CrsCandidate {
    /// The code as PlacingOptions::crs takes it, such as "EPSG:28992".
    std::string code;
    std::string name;
    /// Its area of use, in words.
    std::string areaName;
    /// Where the file's centre would land, to a few hundred metres. Empty if it cannot be transformed.
    std::optional<geo::Geodetic> place;
    /// Whether `place` lies in the system's area of use, and whether it lies on or near land.
    bool insideArea = false;
    bool onLand = false;
    /// The distance from `place` to the search's `near`.
    double distanceM = 0;
};

/// The systems whose code, name or area hold every word of `text`, which may be empty; at most 100. Those that put the
/// file inside their area of use, on land and close to `near` come first. Blocks for up to about a second, so run it on
/// a worker. Throws Cancelled.
std::vector<CrsCandidate> searchCrs(const std::string& text, const Model& model, const geo::Geodetic& near,
                                    Progress& progress);

}  // namespace geodrape::models
